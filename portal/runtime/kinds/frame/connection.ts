import { isRecord } from '../../../../modules/support/is-record.ts';
import { type Call, type Handlers, PROTOCOL, type ToFrame, type ToPortal } from '../../../frame/protocol.ts';
import { Allowance } from './allowance.ts';
import { callIdOf, type Fault, FAULTS, LIMITS, readMessage } from './messages.ts';

/** How long after dropping messages the page is asked to repeat what they may have said. */
const REPEAT_AFTER_MS = 1000;

/** A call that the portal does not carry out. The frame is told the message and the reason, and of other errors neither. */
export class Refusal extends Error {
  readonly reason: string;

  constructor(reason: string, message: string) {
    super(message);
    this.reason = reason;
  }
}

type Notice = Exclude<ToPortal, Call>;

interface ConnectionHost {
  /** The entry's origin. */
  origin: string;
  /** Reports a problem, unless one of its kind has been reported. */
  warn(kind: string, problem: string): void;
  onJoin(): void;
  onNotice: Handlers<Notice>;
  onCall(call: Call): Promise<unknown>;
}

/**
 * The portal's end of the line to one frame. A port belongs to the document that made it, and is taken only from
 * the entry's origin. So whatever the frame shows next hears nothing, even of a call that is still under way.
 */
export class Connection {
  readonly #host: ConnectionHost;
  readonly #messages = new Allowance(LIMITS.messages);
  readonly #actions = new Allowance(LIMITS.actions);
  #port?: MessagePort;
  #repeat?: ReturnType<typeof setTimeout>;

  constructor(host: ConnectionHost) {
    this.#host = host;
  }

  get isJoined(): boolean {
    return !!this.#port;
  }

  /** Takes a message from the frame's window, and gives whether a document has joined by it. */
  greet({ data, origin, ports: [port] }: MessageEvent<unknown>): boolean {
    // Pages send their parent other things too.
    if (!isRecord(data) || !('portico' in data)) return false;
    if (!this.#messages.take()) this.#drop('too-frequent');
    else if (origin !== this.#host.origin) {
      const remedy =
        origin === 'null'
          ? 'Add allow-same-origin to "frame.sandbox".'
          : 'If the app lives there, name that in "build.entryPoint".';
      this.#host.warn(
        'origin',
        `a page on ${origin} may not join, only one on ${this.#host.origin}. ${remedy}`,
      );
    } else if (data.portico !== PROTOCOL || !port) this.#drop('malformed');
    else {
      this.close();
      this.#port = port;
      port.onmessage = (event) => this.#receive(event.data, port);
      this.#host.onJoin();
      return true;
    }
    return false;
  }

  /** Throws if JSON cannot hold the message. */
  send(message: ToFrame, port = this.#port): void {
    port?.postMessage(JSON.stringify(message));
  }

  /** Counts something that the user would notice, or that writes to the history. Gives whether it may happen now. */
  mayAct(): boolean {
    if (this.#actions.take()) return true;
    this.#host.warn('too-frequent', `a message from its frame ${FAULTS['too-frequent']}`);
    return false;
  }

  close(): void {
    clearTimeout(this.#repeat);
    if (this.#port) this.#port.onmessage = null;
    this.#port?.close();
    this.#port = this.#repeat = undefined;
  }

  #receive(data: unknown, port: MessagePort): void {
    const message = this.#messages.take() ? readMessage(data) : 'too-frequent';
    if (typeof message === 'string') return this.#drop(message, callIdOf(data));
    if (Object.hasOwn(this.#host.onNotice, message.type)) {
      return void this.#host.onNotice[message.type as Notice['type']](message as never);
    }
    const { id } = message as Call & { id: number };
    this.#host.onCall(message as Call).then(
      (value) => this.send({ type: 'reply', id, value }, port),
      (error: unknown) => this.#refuse(id, error, port),
    );
  }

  #refuse(id: number, error: unknown, port = this.#port): void {
    const { message, reason } =
      error instanceof Refusal ? error : { reason: 'failed', message: 'The portal could not do this.' };
    this.send({ type: 'reply', id, error: { message, reason } }, port);
  }

  #drop(fault: Fault, callId?: number): void {
    this.#host.warn(fault, `a message from its frame ${FAULTS[fault]}`);
    if (callId !== undefined) this.#refuse(callId, new Refusal(fault, `This call ${FAULTS[fault]}`));
    if (fault !== 'too-frequent') return;
    this.#repeat ??= setTimeout(() => {
      this.#repeat = undefined;
      this.send({ type: 'repeat' });
    }, REPEAT_AFTER_MS);
  }
}
