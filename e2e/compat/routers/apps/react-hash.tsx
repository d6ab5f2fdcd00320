import { createHashRouter } from 'react-router';
import { RouterProvider } from 'react-router/dom';
import { reactApp } from './react-pages.tsx';
import { routesWith } from './react-routes.tsx';

const router = createHashRouter(routesWith('#/item/8'));

export default reactApp(() => <RouterProvider router={router} />);
