import { useState } from 'react';
import { createGlobalStyle, keyframes, styled } from 'styled-components';

const GlobalStyle = createGlobalStyle`
  body { margin: 0; font-family: monospace; color: ${({ $on }) => ($on ? 'rgb(0, 90, 0)' : 'rgb(90, 0, 0)')}; }
`;
const arrive = keyframes`from { opacity: 0; }`;
const Button = styled.button`
  padding: 0.5em 2rem;
  background: ${({ $on }) => ($on ? 'rgb(0, 128, 0)' : 'rgb(191, 79, 116)')};
  animation: ${arrive} 1ms;
`;

export default function App() {
  const [count, setCount] = useState(0);
  return (
    <div data-testid="app">
      <GlobalStyle $on={count > 0} />
      <p>Inherited text</p>
      <Button $on={count > 0} onClick={() => setCount(count + 1)}>
        Count {count}
      </Button>
    </div>
  );
}
