// Loaded before the command. Kills it at the write that DIE_AT_STEP counts to, with no chance to clean up.
import fs from 'node:fs/promises';
import http from 'node:http';
import { syncBuiltinESMExports } from 'node:module';

let steps = 0;
const isLast = () => ++steps === Number(process.env.DIE_AT_STEP);
const die = () => process.kill(process.pid, 'SIGKILL');
const halfOf = (bytes) => bytes.subarray(0, bytes.length >> 1);

for (const name of ['rename', 'rm', 'rmdir', 'utimes']) {
  const original = fs[name];
  fs[name] = (...args) => (isLast() ? die() : original(...args));
}

const { writeFile } = fs;
fs.writeFile = (path, bytes, options) =>
  isLast() ? writeFile(path, halfOf(bytes)).then(die) : writeFile(path, bytes, options);

// An upload has three steps: before it is sent, half way, and when the server has it but the command does not know.
const { request } = http;
http.request = (options, onResponse) => {
  if (options.method !== 'PUT') return request(options, onResponse);
  if (isLast()) die();
  const [halfWay, unanswered] = [isLast(), isLast()];
  const sending = request(options, unanswered ? die : onResponse);
  if (halfWay) sending.end = (body) => (Buffer.isBuffer(body) ? sending.write(halfOf(body), die) : die());
  return sending;
};

syncBuiltinESMExports();
