// Written for single-spa, whose root fires `popstate` after each `navigateToUrl`.
import { BrowserRouter } from 'react-router';
import { navigateToUrl } from 'single-spa';
import { BASENAME } from './common.ts';
import { reactApp } from './react-pages.tsx';
import { Routes } from './react-routes.tsx';

export default reactApp(() => (
  <BrowserRouter basename={BASENAME}>
    <a href={`${BASENAME}/item/9`} onClick={navigateToUrl}>
      Item 9
    </a>
    <button onClick={() => navigateToUrl(`${BASENAME}/guide`)}>Guide</button>
    <Routes />
  </BrowserRouter>
));
