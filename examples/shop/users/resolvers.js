import { logIn } from "./login.js";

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
        me: (_root, _arguments, { loaders, userId }) => (userId ? loaders.user.load(userId) : null),
      },
      Mutation: {
        login(_root, { email, password }) {
          const user = users.find((each) => each.email === email);
          return logIn(user, password);
        },
      },
      User: {
        __resolveReference: ({ id }, { loaders }) => loaders.user.load(id),
      },
    },
  };
}
