import { describe, it } from 'node:test';
import { expect } from 'chai';
import { preview, redact, redactUrl } from './redact.ts';

describe('redaction', () => {
  const cases = {
    'https://a.test/x?sig=hush&api-version=2': 'https://a.test/x?sig=•••&api-version=2',
    'https://a.test/x?hush': 'https://a.test/x?•••',
    'https://a.test/x?hush==': 'https://a.test/x?•••',
    'https://a.test/x?page=1;key=hush': 'https://a.test/x?page=1;key=•••',
    'https://a.test/x#access_token=hush': 'https://a.test/x#access_token=•••',
    'https://me:hush@a.test/x': 'https://a.test/x',
    'The request to /x?code=hush failed.': 'The request to /x?code=••• failed.',
    'It sent: {"code":"expired","refresh_token": "hush"}': 'It sent: {"code":"expired","refresh_token":•••}',
    'Refused Bearer hush': 'Refused •••',
    'Expired: eyJhbGci.eyJzdWIi.c2ln': 'Expired: •••',
    'https://a.test/hook/0123456789abcdef0123456789abcdef/run': 'https://a.test/hook/•••/run',
  };
  for (const [text, shown] of Object.entries(cases)) {
    it(`shows ${text} as ${shown}`, () => expect(redact(text)).to.equal(shown));
  }

  it('leaves sentences, ids and scopes alone', () => {
    const text =
      'Did you mean "crew"? R&D #4 /items/123e4567-e89b-12d3-a456-426614174000 api://people/.default';
    expect(redact(text)).to.equal(text);
  });

  it('hides the whole of a value that has spaces', () => {
    expect(redactUrl('https://a.test/x?phrase=hush hush')).to.equal('https://a.test/x?phrase=•••');
  });

  it('bounds the length', () => {
    expect(redact('word '.repeat(1e5))).to.have.length(501);
  });
});

describe('a preview', () => {
  it('hides secret fields, and looks inside neither instances, getters nor cycles', () => {
    const detail = {
      id: 7,
      idToken: 'hush',
      when: new Map(),
      get costly(): never {
        throw new Error('A getter ran.');
      },
      list: [1n, 2, 3, 4, 5, 6, 7] as unknown[],
    };
    detail.list[1] = detail;
    expect(preview(detail)).to.equal(
      '{ id: 7, idToken: •••, when: Map, costly: …, list: [1, {…}, 3, 4, 5, 6, …] }',
    );
  });
});
