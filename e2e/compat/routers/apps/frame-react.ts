import { createBrowserRouter } from 'react-router';
import { start } from './frame-react-routes.tsx';

start(createBrowserRouter, '/item/8');
