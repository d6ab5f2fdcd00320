import '@material/web/checkbox/checkbox.js';
