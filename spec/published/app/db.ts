// The client that the recipes replace.
import { PrismaClient } from '../generated/client.js';
import { offline } from '../offline.js';

export const prisma = new PrismaClient({ adapter: { provider: 'postgres', adapterName: 'offline', connect: offline } });

Object.assign(globalThis, { isRealClientMade: true });
