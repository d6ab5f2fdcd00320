import { Link, Navigate, Outlet, useBlocker, useNavigate, useParams, useRoutes } from 'react-router';
import { load, probe } from './common.ts';
import { Frame, Guide, Item, List } from './react-pages.tsx';

function Layout({ plainHref }) {
  probe.navigate = useNavigate();
  return (
    <Frame Link={Link} plainHref={plainHref}>
      <Outlet />
    </Frame>
  );
}

const ItemRoute = () => <Item id={useParams().id} />;

export const routesWith = (plainHref?: string) => [
  {
    path: '/',
    element: <Layout plainHref={plainHref} />,
    HydrateFallback: () => null,
    children: [
      { index: true, Component: List, loader: () => load('list') },
      { path: 'item/:id', Component: ItemRoute, loader: ({ params }) => load(`item ${params.id}`) },
      { path: 'guide', Component: Guide },
      { path: '*', element: <Navigate to="/" replace /> },
    ],
  },
];

const plainRoutes = routesWith();
export const Routes = () => useRoutes(plainRoutes);

function Blocker() {
  const blocker = useBlocker((move) => probe.blocks?.(move) ?? false);
  if (blocker.state !== 'blocked') return null;
  return (
    <p>
      <button onClick={() => blocker.reset()}>Keep editing</button>
      <button onClick={() => blocker.proceed()}>Leave anyway</button>
    </p>
  );
}

/** Only a data router can have a blocker. */
export const routes = [
  {
    element: (
      <>
        <Blocker />
        <Outlet />
      </>
    ),
    children: routesWith(),
  },
];
