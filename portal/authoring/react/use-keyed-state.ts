import { useEffect, useState } from 'react';

/**
 * The state that `start` reports for this source and key, or nothing yet. What it reported for an
 * earlier pair is never returned, not even in the render before the effect runs again.
 */
export function useKeyedState<TState>(
  source: unknown,
  key: string,
  start: (report: (state: TState) => void) => () => void,
): TState | undefined {
  const [last, setLast] = useState<{ source: unknown; key: string; state: TState }>();
  useEffect(() => {
    const stop = start((state) => setLast({ source, key, state }));
    return () => {
      stop();
      setLast(undefined);
    };
  }, [source, key]);
  return last && last.source === source && last.key === key ? last.state : undefined;
}
