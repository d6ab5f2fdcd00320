type Answer = string | { status?: number; type?: string; body?: string };

export interface ScriptedFile {
  url: string;
  /** Answers every request from now on. A text is a script. Until this is called, requests are held. */
  serve(answer: Answer): Promise<unknown>;
  /** Answers the request that has been held longest. */
  release(answer: Answer): Promise<unknown>;
  /** Waits until there have been at least `count` requests, and gives their queries with any number left out. */
  requests(count?: number): Promise<string[]>;
}

/** A new file on the test runner's server. */
export function scriptedFile(): ScriptedFile {
  const url = `${location.origin}/scripted/${crypto.randomUUID()}.js`;
  const order = async (body: object): Promise<string[]> =>
    (await fetch(url, { method: 'POST', body: JSON.stringify(body) })).json();
  const whole = (answer: Answer): object => ({
    status: 200,
    type: 'text/javascript',
    body: '',
    ...(typeof answer === 'string' ? { body: answer } : answer),
  });
  return {
    url,
    serve: (answer) => order({ answer: whole(answer) }),
    release: (answer) => order({ release: whole(answer), after: 1 }),
    requests: async (after) => (await order({ after })).map((path) => path.replace(/^[^?]*|\d+$/g, '')),
  };
}
