// The emitters that compare.js tries. Those whose names begin with `node` must be exact in every name.
import type { ChildProcess } from 'node:child_process';
import type { Socket as UdpSocket } from 'node:dgram';
import type { EventEmitter } from 'node:events';
import type * as fs from 'node:fs';
import type * as http from 'node:http';
import type * as http2 from 'node:http2';
import type * as https from 'node:https';
import type * as net from 'node:net';
import type { Interface } from 'node:readline';
import type * as stream from 'node:stream';
import type * as tls from 'node:tls';
import type { Worker as Thread } from 'node:worker_threads';
import type { FSWatcher } from 'chokidar';
import type Emittery from 'emittery';
import type { EventEmitter as EventEmitter3 } from 'eventemitter3';
import type { Redis } from 'ioredis';
import type { Emitter as Mitt } from 'mitt';
import type { MqttClient } from 'mqtt';
import type { Emitter as Nano } from 'nanoevents';
import type { Client, Pool } from 'pg';
import type { BrowserContext, Page } from 'playwright';
import type { Server, Socket } from 'socket.io';
import type { Socket as ClientSocket } from 'socket.io-client';
import type { Emitter as StrictEmitter } from 'strict-event-emitter';
import type { TypedEmitter as TinyEmitter } from 'tiny-typed-emitter';
import type TypedEmitter from 'typed-emitter';
import type { WebSocket as Ws, WebSocketServer } from 'ws';

// Easy to confuse: one event's arguments begin another's, or are a subtype of them, or are `any`, or are none.
type Events = {
  zoom: [factor: number];
  pan: [x: number, y: number];
  select: [key: string | number];
  debug: [detail: ReturnType<typeof JSON.parse>];
  reset: [];
};
type Handlers = { [Name in keyof Events]: (...args: Events[Name]) => void };
type Payloads = { zoom: number; select: string | number; login: { user: string }; reset: undefined };
declare class Viewport extends EventEmitter<Events> {}

export const nodeProcess: NodeJS.Process, nodeStdout: typeof process.stdout, nodeStdin: typeof process.stdin;
export const nodeReadable: stream.Readable, nodeWritable: stream.Writable, nodePassThrough: stream.PassThrough;
export const nodeFileReader: fs.ReadStream, nodeFileWriter: fs.WriteStream, nodeWatcher: fs.FSWatcher;
export const nodeServer: net.Server, nodeSocket: net.Socket, nodeTlsServer: tls.Server, nodeTlsSocket: tls.TLSSocket;
export const nodeHttp: http.Server, nodeHttps: https.Server, nodeHttp2: http2.Http2Server;
export const nodeRequest: http.ClientRequest, nodeMessage: http.IncomingMessage, nodeResponse: http.ServerResponse;
export const nodeChild: ChildProcess, nodeThread: Thread, nodeLines: Interface, nodeUdp: UdpSocket;
export const nodeMapped: EventEmitter<Events>;

export const subclass: Viewport, chokidar: FSWatcher;
export const ws: Ws, wsServer: WebSocketServer, page: Page, browserContext: BrowserContext;
export const ioServer: Server<Handlers>, ioSocket: Socket<Handlers>, ioClient: ClientSocket<Handlers>;
export const redis: Redis, mqtt: MqttClient, pgClient: Client, pgPool: Pool;
export const eventemitter3: EventEmitter3<Events>, nanoevents: Nano<Handlers>, strict: StrictEmitter<Events>;
export const typed: TypedEmitter.default<Handlers>, tiny: TinyEmitter<Handlers>;
export const mitt: Mitt<Payloads>, emittery: Emittery<Payloads>;

export const domWindow: Window, domButton: HTMLButtonElement, domSocket: WebSocket, domSignal: AbortSignal;
export const domQuery: MediaQueryList, domWorker: Worker, domRequest: XMLHttpRequest;
