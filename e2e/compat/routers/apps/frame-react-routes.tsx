// The apps named frame-* own their page, and know nothing of the portal.
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Link, Navigate, Outlet, useParams } from 'react-router';
import { RouterProvider } from 'react-router/dom';

const Page = ({ name }) => (
  <>
    <title>{name}</title>
    <h1>{name}</h1>
  </>
);

const Item = () => <Page name={`item ${useParams().id}`} />;

export function start(createRouter, plainHref: string) {
  const layout = (
    <>
      <nav>
        <Link to="/">List</Link> <Link to="/item/7">Item 7</Link> <Link to="/guide#safety">Safety</Link>{' '}
        <a href={plainHref}>Item 8</a>
      </nav>
      <Outlet />
    </>
  );
  const children = [
    { index: true, element: <Page name="list" /> },
    { path: 'item/:id', Component: Item, loader: async () => null },
    { path: 'guide', element: <Page name="guide" /> },
    { path: '*', element: <Navigate to="/" replace /> },
  ];
  const router = createRouter([{ path: '/', element: layout, HydrateFallback: () => null, children }]);
  createRoot(document.querySelector('main')).render(
    <StrictMode>
      <RouterProvider router={router} />
    </StrictMode>,
  );
}
