// Code under test, which imports its client.
import { prisma } from './db.js';

export async function removeUser(id: number) {
  return (await prisma.user.delete({ where: { id } })).email;
}

/** It makes a call that no test expects, and swallows the error. */
export async function removeUserAndPosts(id: number) {
  try {
    await prisma.post.deleteMany();
  } catch {
    // The mock must still fail the test.
  }
  return removeUser(id);
}
