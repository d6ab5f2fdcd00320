import { createRouterWindow } from 'portico-runtime/navigation';
import { createReactApp, useAppModules } from 'portico-runtime/react';
import { useState } from 'react';
import { BrowserRouter } from 'react-router';
import App from './App.jsx';

export default createReactApp(function Routed() {
  const { navigation } = useAppModules();
  const [window] = useState(() => createRouterWindow(navigation));
  return (
    <BrowserRouter basename={navigation.basename} window={window}>
      <App />
    </BrowserRouter>
  );
});
