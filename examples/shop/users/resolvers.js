const users = [
  { id: "1", name: "Ada", email: "ada@example.com" },
  { id: "2", name: "Grace", email: "grace@example.com" },
  { id: "3", name: "Edsger", email: "edsger@example.com" },
];

export function createUsers() {
  return {
    batches: {
      user: (ids) => ids.map((id) => users.find((user) => user.id === id) ?? null),
    },
    resolvers: {
      Query: {
        user: (_root, { id }, { loaders }) => loaders.user.load(id),
        users: () => users,
      },
      User: {
        __resolveReference: ({ id }, { loaders }) => loaders.user.load(id),
      },
    },
  };
}
