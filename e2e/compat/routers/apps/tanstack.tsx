import {
  createRootRoute,
  createRoute,
  createRouter,
  Link,
  Outlet,
  RouterProvider,
  redirect,
} from '@tanstack/react-router';
import { BASENAME, probe } from './common.ts';
import { Frame, Guide, Item, List, reactApp } from './react-pages.tsx';

function RouterLink({ to, children }) {
  const [path, hash] = to.split('#');
  return (
    <Link to={path} hash={hash}>
      {children}
    </Link>
  );
}

const root = createRootRoute({
  component: () => (
    <Frame Link={RouterLink} plainHref={undefined}>
      <Outlet />
    </Frame>
  ),
});
const getParentRoute = () => root;
const item = createRoute({
  getParentRoute,
  path: '/item/$id',
  component: () => <Item id={item.useParams().id} />,
});
const routeTree = root.addChildren([
  createRoute({ getParentRoute, path: '/', component: List }),
  item,
  createRoute({ getParentRoute, path: '/guide', component: Guide }),
  createRoute({ getParentRoute, path: '$', beforeLoad: () => redirect({ to: '/', throw: true }) }),
]);
const router = createRouter({ routeTree, basepath: BASENAME });
probe.navigate = (to) => router.navigate({ to });

export default reactApp(() => <RouterProvider router={router} />);
