import html2canvas from 'html2canvas';
import { useRef, useState } from 'react';
import { useReactToPrint } from 'react-to-print';
import './style.css';

export default function App() {
  const contentRef = useRef(null);
  const [picture, setPicture] = useState();
  // The frame stays, so that a test can see what was printed.
  const print = useReactToPrint({ contentRef, preserveAfterPrint: true });
  const capture = async () => setPicture((await html2canvas(contentRef.current)).toDataURL());
  return (
    <div data-testid="app">
      <button onClick={print}>Print</button>
      <button onClick={() => void capture()}>Capture</button>
      <div ref={contentRef} className="sheet">
        A fictional report
      </div>
      {picture && <img src={picture} alt="The capture" />}
    </div>
  );
}
