import { createBrowserRouter } from 'react-router';
import { RouterProvider } from 'react-router/dom';
import { BASENAME } from './common.ts';
import { reactApp } from './react-pages.tsx';
import { routes } from './react-routes.tsx';

export default reactApp(() => (
  <RouterProvider router={createBrowserRouter(routes, { basename: BASENAME })} />
));
