import { createHashRouter } from 'react-router';
import { start } from './frame-react-routes.tsx';

start(createHashRouter, '#/item/8');
