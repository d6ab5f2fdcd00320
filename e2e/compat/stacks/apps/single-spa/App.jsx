import { useState } from 'react';
import styles from './App.module.css';

export default function App() {
  const [count, setCount] = useState(0);
  return (
    <div data-testid="app">
      <button className={styles.counter} onClick={() => setCount(count + 1)}>
        Count {count}
      </button>
    </div>
  );
}
