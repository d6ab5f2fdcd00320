import { mount } from './entry.js';

void mount({ domElement: document.getElementById('root') });
