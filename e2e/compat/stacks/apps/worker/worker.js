import { compile } from './compile.js';

void compile().then(() => postMessage(import.meta.env.BASE_URL));
