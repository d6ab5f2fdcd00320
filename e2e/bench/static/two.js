// The entry of a Portico app in the switch workload, which lends it the class.
export default globalThis.views.two;
