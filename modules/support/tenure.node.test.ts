import { describe, it } from 'node:test';
import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import {
  followAccounts,
  onAccountLeft,
  pageTenure,
  perAccount,
  Tenure,
  tenureOf,
  onPageAccount,
} from './tenure.ts';

function signIn(id?: string) {
  const account$ = new BehaviorSubject(id ? { id } : null);
  const auth = {
    account$,
    get account() {
      return account$.value;
    },
    become: (next?: string) => account$.next(next ? { id: next } : null),
  };
  followAccounts(auth);
  return auth;
}

describe('a tenure', () => {
  for (const [from, to, ends] of [
    [undefined, undefined, false],
    [undefined, 'planner', false],
    ['planner', 'planner', false],
    ['planner', 'viewer', true],
    ['planner', undefined, true],
  ] as const) {
    it(`${ends ? 'ends' : 'goes on'} from ${from ?? 'nobody'} to ${to ?? 'nobody'}`, () => {
      const auth = signIn(from);
      const [own, page] = [tenureOf(auth), pageTenure()];
      auth.become(to);
      expect(own.ended).to.equal(ends);
      expect(own.account?.id).to.equal(ends ? from : to);
      expect(tenureOf(auth).account?.id).to.equal(to);
      if (from) expect(pageTenure() !== page).to.equal(ends);
    });
  }

  it('has ended, for the page too, before anybody hears of the next account', () => {
    const auth = signIn('planner');
    const heard: string[] = [];
    auth.account$.subscribe((account) => heard.push(`account ${account?.id}`));
    onAccountLeft(auth, () => heard.push('left'));
    onPageAccount(() => heard.push('page'));
    tenureOf(auth).onEnd(() => heard.push(`end, and now ${tenureOf(auth).account?.id}`));
    auth.become('viewer');
    expect(heard).to.eql(['account planner', 'end, and now viewer', 'page', 'account viewer', 'left']);
  });

  it('ends for the page when a tree starts with another account, but not with nobody or the same', () => {
    signIn('planner');
    const page = pageTenure();
    signIn();
    signIn('planner');
    expect(pageTenure()).to.equal(page);
    signIn('viewer');
    expect(pageTenure()).to.equal(page + 1);
  });

  it('cuts work short with its reason', async () => {
    const tenure = new Tenure();
    expect(await tenure.limit(Promise.resolve(1))).to.equal(1);
    const cut = tenure.limit(new Promise(() => {}));
    tenure.end('left');
    expect(await cut.catch((reason) => reason)).to.equal('left');
    expect(await tenure.limit(1).catch((reason) => reason)).to.equal('left');
  });

  it('has caches of its own, and new ones after a first sign-in', () => {
    const auth = signIn();
    const cache = perAccount(
      () => tenureOf(auth),
      () => ({}),
    );
    const visitors = cache();
    auth.become('planner');
    const first = cache();
    expect(first).not.to.equal(visitors);
    auth.become('planner');
    expect(cache()).to.equal(first);
    auth.become();
    auth.become('planner');
    expect(cache()).not.to.equal(first);
  });
});
