/** A client for the specs to replace. */
export const mailClient = {
  messages: {
    send: ({ to }: { to: string; subject: string }): Promise<{ id: string; queuedAt: Date }> =>
      Promise.reject(new Error(`a real mail would have gone to ${to}`)),
  },
};
