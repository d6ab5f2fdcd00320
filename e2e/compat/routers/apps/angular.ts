// The compiler runs in the browser here, which spares the suite Angular's build tools.
import '@angular/compiler';
import { APP_BASE_HREF } from '@angular/common';
import { Component, InjectionToken, inject, provideZoneChangeDetection } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { bootstrapApplication } from '@angular/platform-browser';
import {
  ActivatedRoute,
  provideRouter,
  Router,
  RouterLink,
  RouterOutlet,
  withHashLocation,
} from '@angular/router';
import { appKey, BASENAME, guardForm, probe } from './common.ts';

const MODULES = new InjectionToken('modules');
const inHash = appKey.includes('hash');
const selector = `${appKey}-root`;

@Component({ selector: 'list-page', template: '<h1>list</h1>' })
class List {}

@Component({
  selector: 'item-page',
  template: '<h1>item {{ params().id }}</h1><input name="remark" aria-label="Remark" />',
})
class Item {
  params = toSignal(inject(ActivatedRoute).params);
}

@Component({
  selector: 'guide-page',
  template: '<h1>guide</h1><h2 id="safety" style="margin: 2000px 0">Safety first</h2>',
})
class Guide {}

@Component({
  selector,
  imports: [RouterLink, RouterOutlet],
  template: `
    <section data-app="${appKey}">
      <nav>
        <a routerLink="/">List</a> <a routerLink="/item/7">Item 7</a> <a routerLink="/guide" fragment="safety">Safety</a>
        <a href="${inHash ? '#' : BASENAME}/item/8">Item 8</a>
      </nav>
      <output>{{ context()?.id ?? 'none' }}</output>
      <input aria-label="Draft" />
      <router-outlet />
    </section>`,
})
class Root {
  context = toSignal(inject(MODULES).context.currentContext$);
}

const routes = [
  { path: '', component: List },
  { path: 'item/:id', component: Item },
  { path: 'guide', component: Guide },
  { path: '**', redirectTo: '' },
];

let application;

export async function mount({ domElement, modules }) {
  domElement.append(document.createElement(selector));
  guardForm(modules, domElement);
  const providers = [
    { provide: MODULES, useValue: modules },
    appKey.includes('zone') ? provideZoneChangeDetection() : [],
    inHash
      ? provideRouter(routes, withHashLocation())
      : [provideRouter(routes), { provide: APP_BASE_HREF, useValue: BASENAME }],
  ];
  application = await bootstrapApplication(Root, { providers });
  const router = application.injector.get(Router);
  probe.navigate = (to) => router.navigateByUrl(to);
}

export async function unmount() {
  application.destroy();
}
