import 'zone.js';
import { APP_BASE_HREF } from '@angular/common';
import { provideLocationMocks } from '@angular/common/testing';
import { createApplication } from '@angular/platform-browser';
import { App, appConfig } from './app';

export async function renderApp(element: HTMLElement, { env }: { env: { basename: string } }) {
  // Embedded or nested, the page's URL is not the app's, so its routes stay in memory.
  const routing =
    env.basename === '/' ? provideLocationMocks() : { provide: APP_BASE_HREF, useValue: env.basename };
  const app = await createApplication({ providers: [...appConfig.providers, routing] });
  app.bootstrap(App, element.appendChild(document.createElement('app-root')));
  return () => app.destroy();
}
