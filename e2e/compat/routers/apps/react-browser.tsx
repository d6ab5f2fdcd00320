import { BrowserRouter } from 'react-router';
import { BASENAME } from './common.ts';
import { reactApp } from './react-pages.tsx';
import { Routes } from './react-routes.tsx';

export default reactApp(() => (
  <BrowserRouter basename={BASENAME}>
    <Routes />
  </BrowserRouter>
));
