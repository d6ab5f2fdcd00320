import type { Call, Service } from '../http/route.ts';

// The answer depends on the account, so that it shows if a module keeps one account's for the next.
function onCall({ caller }: Call): { role: string; phone: string } {
  return caller.sub === 'planner'
    ? { role: 'Duty engineer', phone: 'ext. 4121' }
    : { role: 'Service desk', phone: 'ext. 4000' };
}

export function rosterService(): Service {
  return {
    key: 'roster',
    name: 'Duty roster (fictional)',
    routes: [{ method: 'GET', path: '/on-call', answer: onCall }],
  };
}
