import type { IncomingMessage } from 'node:http';
import type { Connect, ViteDevServer } from 'vite';

/**
 * Keeps Vite from showing a mistake that has been mended. When a request fails while no page is connected, as
 * during a reload, Vite saves the error for the next page, however many files are saved in between.
 *
 * Call it before Vite has added its middleware, and call the result afterwards.
 */
export function dropStaleErrors({ middlewares, watcher, ws }: ViteDevServer): () => void {
  let saves = 0;
  const savesBefore = new WeakMap<IncomingMessage, number>();
  let errorAwaitsPage = false;

  middlewares.use((request, response, next) => {
    savesBefore.set(request, saves);
    response.once('finish', () => (errorAwaitsPage ||= response.statusCode >= 500 && ws.clients.size === 0));
    next();
  });
  ws.on('connection', () => (errorAwaitsPage = false));
  watcher.on('all', () => {
    saves++;
    // Vite keeps only one message for the next page, so this takes the error's place.
    if (errorAwaitsPage) ws.send({ type: 'full-reload' });
  });

  // A request that began before the last save may have failed on the old text, so the browser is told to ask again.
  const askAgain: Connect.ErrorHandleFunction = (error, request, response, next) => {
    if (savesBefore.get(request) === saves || response.headersSent) return next(error);
    response.writeHead(307, { location: request.originalUrl }).end();
  };
  return () => void middlewares.use(askAgain);
}
