import { createReactApp } from 'portico-runtime/react';
import App from './App.jsx';

export default createReactApp(App);
