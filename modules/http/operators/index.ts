export {
  HttpRequestHandler,
  HttpResponseHandler,
  type IHttpRequestHandler,
  type IHttpResponseHandler,
} from './handlers.ts';
export { type IProcessOperators, type ProcessOperator, ProcessOperators } from './process-operators.ts';
export {
  capitalizeRequestMethodOperator,
  type RequestValidationOptions,
  requestValidationOperator,
} from './request-operators.ts';
export { sseMap } from './sse-map.ts';
