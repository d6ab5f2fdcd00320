import { createRouterWindow } from 'portico-runtime/navigation';
import { BrowserRouter } from 'react-router';
import { reactApp } from './react-pages.tsx';
import { Routes } from './react-routes.tsx';

export default reactApp(({ navigation }) => (
  <BrowserRouter basename={navigation.basename} window={createRouterWindow(navigation)}>
    <Routes />
  </BrowserRouter>
));
