import assert from 'node:assert/strict';
import { it } from 'node:test';
import { foreignScopes, tokenFor } from './tokens.ts';

it("tells another service's scopes from the allowed ones'", () => {
  for (const [allowed, granted, foreign] of [
    ['api://permits/.default', 'api://permits/read API://Permits/write openid profile offline_access', ''],
    ['api://permits/.default', 'api://permits/read api://orders/read', 'api://orders/read'],
    ['api://permits', 'api://permits api://orders', 'api://orders'],
    [
      'https://api.example/permits/read',
      'https://api.example/orders/read',
      'https://api.example/orders/read',
    ],
    ['https://api.example//.default', 'https://api.example//read', ''],
    ['permits:read', 'permits:read orders:read email', 'orders:read'],
  ]) {
    assert.equal(foreignScopes(granted.split(' '), [allowed]).join(' '), foreign);
  }
});

it('withholds a token that is good for another service too', async () => {
  const auth = { acquireToken: async () => ({ accessToken: 'secret', scopes: ['permits', 'orders'] }) };
  await assert.rejects(tokenFor(['permits'], ['permits'], auth, assert.fail), {
    reason: 'withheld',
    message: /^The token is withheld, since the provider also granted it "orders"/,
  });
  assert.equal(await tokenFor(['permits'], ['permits', 'orders'], auth, assert.fail), 'secret');
});

it('asks the provider nothing for a scope that is not listed', async () => {
  for (const scopes of [[], [''], ['openid'], ['permits orders'], ['permits', 'orders']]) {
    await assert.rejects(tokenFor(scopes, ['permits'], { acquireToken: assert.fail }, assert.fail), {
      reason: 'not-allowed',
    });
  }
});

it("gives the frame a failure's reason, and the portal its text", async () => {
  const failure = Object.assign(new Error('Tenant details'), { reason: 'refused' });
  const reported = [];
  const auth = { acquireToken: () => Promise.reject(failure) };
  await assert.rejects(
    tokenFor(['permits'], ['permits'], auth, (error) => reported.push(error)),
    ({ reason, message }) => reason === 'refused' && !message.includes('Tenant'),
  );
  assert.deepEqual(reported, [failure]);
});
