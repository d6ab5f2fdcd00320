import { Query } from '../query/index.ts';
import { ReactiveQueryModel } from './index.ts';

const doubles = new Query({ client: { fn: async (n: number) => n * 2 } });

class Doubles extends ReactiveQueryModel<number, number> {
  protected async refresh(n: number): Promise<number> {
    return (await doubles.queryAsync(n)).value;
  }
}

new Doubles().query(21).subscribe(({ data, isLoading }) => isLoading || postMessage(data));
