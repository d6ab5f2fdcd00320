import { type ApplicationConfig, Component, provideZoneChangeDetection } from '@angular/core';
import { provideRouter, RouterLink, RouterOutlet } from '@angular/router';

@Component({
  selector: 'app-counter',
  template: '<button (click)="add()">Count {{ count }}</button>',
  styles: 'button { background: rgb(191, 79, 116) }',
})
class Counter {
  count = 0;

  /** Only Zone.js tells Angular of a change that is made this late. */
  async add() {
    await new Promise((resolve) => setTimeout(resolve));
    this.count++;
  }
}

@Component({
  selector: 'app-detail',
  template: '<h2>The detail page</h2>',
  styles: 'h2 { color: rgb(0, 128, 0) }',
})
class Detail {}

@Component({
  selector: 'app-root',
  imports: [RouterLink, RouterOutlet],
  template: '<div data-testid="app"><a routerLink="/detail">Detail</a><router-outlet /></div>',
})
export class App {}

const routes = [
  { path: '', component: Counter },
  { path: 'detail', component: Detail },
];

export const appConfig: ApplicationConfig = {
  providers: [provideZoneChangeDetection(), provideRouter(routes)],
};
