/** Where session storage tells the redirect bridge which page follows a sign-out. */
export const AFTER_SIGN_OUT_KEY = 'portico.auth.after-sign-out';
