import { createRouterWindow } from 'portico-runtime/navigation';
import { createBrowserRouter } from 'react-router';
import { RouterProvider } from 'react-router/dom';
import { reactApp } from './react-pages.tsx';
import { routes } from './react-routes.tsx';

export default reactApp(({ navigation }) => {
  const router = createBrowserRouter(routes, {
    basename: navigation.basename,
    window: createRouterWindow(navigation),
  });
  return <RouterProvider router={router} />;
});
