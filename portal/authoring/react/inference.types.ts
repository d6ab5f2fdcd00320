// oxlint-disable typescript/unbound-method -- a model binds `query` in its constructor
import { ReactiveQueryModel } from 'portico-runtime/model';
import type { Query } from 'portico-runtime/query';
import { useDebounceQuery, useRXQuery } from 'portico-runtime/react';

declare class Titles extends ReactiveQueryModel<string[], { page: number }> {
  protected refresh(): Promise<string[]>;
}
declare const titles: Titles;
declare const search: Query<number[], { term: string }>;

useRXQuery(titles.query).data satisfies string[] | undefined;
useRXQuery(titles.query, { page: 2 }).error?.message satisfies string | undefined;
// @ts-expect-error The parameters are the model's.
useRXQuery(titles.query, { page: 'two' });

useDebounceQuery(search, { args: [{ term: 'pump' }], delay: 300 }).value satisfies number[] | undefined;
// @ts-expect-error The arguments are the query's.
useDebounceQuery(search, { args: [{ term: 1 }] });
