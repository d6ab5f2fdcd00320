import { describe, it } from 'node:test';
import { expect } from 'chai';
import { manifestUrls } from './address.ts';

describe('the address of an override', () => {
  const accepted = {
    ' localhost:5173 ': ['http://localhost:5173/manifest.json'],
    '[::1]:5173/': ['http://[::1]:5173/manifest.json'],
    'http://127.0.0.1:5173/manifest.json#top': ['http://127.0.0.1:5173/manifest.json'],
    'cdn.test/crew/2.0': ['https://cdn.test/crew/2.0/manifest.json'],
    'http://localhost:5173/apps/crew/': [
      'http://localhost:5173/apps/crew/manifest.json',
      'http://localhost:5173/manifest.json',
    ],
  };
  for (const [typed, urls] of Object.entries(accepted)) {
    it(`may be "${typed}"`, () => expect(manifestUrls(typed)).to.eql(urls));
  }

  for (const typed of [
    '',
    '5173',
    'two words',
    '/crew',
    'javascript:alert(1)',
    'data:,{}',
    'file:///a.json',
  ]) {
    it(`may not be "${typed}"`, () =>
      expect(() => manifestUrls(typed)).to.throw('Give an http or https address'));
  }

  it('may not hold a password', () => {
    expect(() => manifestUrls('https://me:hush@cdn.test')).to.throw('Leave the user name and password out');
  });
});
