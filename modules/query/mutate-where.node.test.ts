import { describe, it } from 'node:test';
import { expect } from 'chai';
import { setUp } from './query.fixture.ts';

function pages() {
  const { backend, query, seed } = setUp();
  for (const [key, rows] of Object.entries({ first: 'ab', second: 'cd', open: 'bd' })) seed(key, rows);
  const shown = () =>
    Object.values(query.cache.state)
      .map(({ value }) => value)
      .join(' ');
  const tick = (row: string, options?) =>
    query.mutateWhere(
      (_args, rows) => rows.includes(row),
      (rows) => ({ value: rows.replace(row, row.toUpperCase()) }),
      options,
    );
  return { backend, query, seed, shown, tick };
}

describe('mutateWhere', () => {
  it('writes to each page that holds the row, and its undo leaves other writes', () => {
    const { query, shown, tick } = pages();
    const undo = tick('b');
    expect([shown(), query.cache.getItem('second')?.updated > 0]).to.eql(['aB cd Bd', true]);
    tick('d');
    undo();
    expect(shown()).to.equal('ab cD bD');
  });

  it('stays on top of new data while it is saved, and is taken back everywhere if that fails', async () => {
    const { backend, seed, shown, tick } = pages();
    tick('b', { until: backend.fn('save', new AbortController().signal) });
    seed('open', 'bde');
    expect(shown()).to.equal('aB cd Bde');
    await backend.fail(0, 'refused');
    expect(shown()).to.equal('ab cd bde');
  });

  it('tests the arguments, and leaves out a key that has no value yet', () => {
    const { query, shown } = pages();
    void query.queryAsync('third');
    query.mutateWhere((args) => args !== 'open', { value: '-' });
    expect(shown()).to.equal('- - bd');
  });

  it('writes nothing if the change throws for one page, or "until" is no promise', () => {
    const { query, shown, tick } = pages();
    const change = (rows) => ({ value: rows.match(/[ac]/)[0] });
    expect(() => query.mutateWhere(() => true, change)).to.throw(TypeError);
    expect(() => tick('b', { until: true })).to.throw('must be a promise');
    expect(shown()).to.equal('ab cd bd');
  });
});
