/* eslint-disable @typescript-eslint/ban-ts-comment */
// These are types of other packages. In a project that lacks a package, its types are `any`, and the code that reads
// them skips them. A `ts-ignore` covers only one line, and it must be a doc comment to reach the built declarations.

/** @ts-ignore */
import type * as childProcess from 'node:child_process';
/** @ts-ignore */
import type * as cluster from 'node:cluster';
/** @ts-ignore */
import type * as dgram from 'node:dgram';
/** @ts-ignore */
import type * as fs from 'node:fs';
/** @ts-ignore */
import type * as http from 'node:http';
/** @ts-ignore */
import type * as http2 from 'node:http2';
/** @ts-ignore */
import type * as https from 'node:https';
/** @ts-ignore */
import type * as net from 'node:net';
/** @ts-ignore */
import type * as process from 'node:process';
/** @ts-ignore */
import type * as readline from 'node:readline';
/** @ts-ignore */
import type * as repl from 'node:repl';
/** @ts-ignore */
import type * as stream from 'node:stream';
/** @ts-ignore */
import type * as tls from 'node:tls';
/** @ts-ignore */
import type * as tty from 'node:tty';
/** @ts-ignore */
import type * as workerThreads from 'node:worker_threads';
/** @ts-ignore */
import type * as events from 'node:events';
/** @ts-ignore */
import type * as mitt from 'mitt';

// prettier-ignore
/** @ts-ignore */
export type NodeMaps = [childProcess.ChildProcessEventMap, cluster.ClusterEventMap, cluster.WorkerEventMap, dgram.SocketEventMap, fs.FSWatcherEventMap, fs.ReadStreamEventMap, fs.Utf8StreamEventMap, fs.WriteStreamEventMap, http.ClientRequestEventMap, http.IncomingMessageEventMap, http.OutgoingMessageEventMap, http.ServerEventMap, http2.ClientHttp2SessionEventMap, http2.ClientHttp2StreamEventMap, http2.Http2SecureServerEventMap, http2.Http2ServerEventMap, http2.Http2ServerRequestEventMap, http2.Http2SessionEventMap, http2.Http2StreamEventMap, http2.ServerHttp2SessionEventMap, https.ServerEventMap, net.ServerEventMap, net.SocketEventMap, process.ProcessEventMap, readline.InterfaceEventMap, repl.REPLServerEventMap, stream.DuplexEventMap, stream.ReadableEventMap, stream.WritableEventMap, tls.ServerEventMap, tls.TLSSocketEventMap, tty.WriteStreamEventMap, workerThreads.WorkerEventMap];

// prettier-ignore
/** @ts-ignore */
export type DomMaps = [WindowEventMap, DocumentEventMap, ElementEventMap, HTMLElementEventMap, HTMLBodyElementEventMap, HTMLMediaElementEventMap, HTMLVideoElementEventMap, SVGElementEventMap, SVGSVGElementEventMap, XMLHttpRequestEventMap];

/** @ts-ignore */
export type NodeOwnMap = events.EventEmitterEventMap;

/** @ts-ignore */
export type NodeEmitter<Map> = events.EventEmitter<Map>;

/** @ts-ignore */
export type MittEmitter<Map> = mitt.Emitter<Map>;

/** @ts-ignore */
export type WebStream<Chunk> = ReadableStream<Chunk>;
