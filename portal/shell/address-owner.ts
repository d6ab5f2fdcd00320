import type { Subscription } from 'rxjs';
import type { AppModules } from '../../modules/app/contract.ts';
import { parseStored } from './preferences/format.ts';
import { readStorage, writeStorage } from './preferences/storage.ts';
import { appPath, routeOf } from './routes.ts';

/** The start page of the open app, or the home page. Unlike its routes and its context, that is nobody's own. */
export function neutralAddress({ navigation }: AppModules): string {
  const { appKey } = routeOf(navigation.path.pathname);
  const url = navigation.createURL(appKey ? appPath(appKey) : '/');
  return url.origin + url.pathname;
}

/**
 * Notes whose address this tab shows, and calls back if somebody else is signed in on it. The account may have
 * changed while no portal ran here: a sign-out in another tab is often noticed only at the next reload.
 */
export function watchAddressOwner(modules: AppModules, onStranger: () => void): Subscription {
  const { auth, navigation } = modules;
  const key = `portico.address:${navigation.basename}`;
  const last = parseStored(readStorage(key, 'sessionStorage'));
  const isLeftOver = last.address === location.href && location.href !== neutralAddress(modules);
  let account = isLeftOver ? last.account : undefined;
  const note = (): void => {
    account ??= auth.account?.id;
    if (auth.account && auth.account.id !== account) onStranger();
    else writeStorage(key, JSON.stringify({ version: 1, account, address: location.href }), 'sessionStorage');
  };
  const subscription = auth.account$.subscribe(note);
  subscription.add(navigation.state$.subscribe(note));
  return subscription;
}
