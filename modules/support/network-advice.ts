/** A browser does not say why a request could not be sent, so the advice has to name every likely cause. */
export const NETWORK_ADVICE =
  "Check the network, the address, that its server allows this origin (CORS), and the page's Content Security Policy.";
