import { EventEmitter, on } from "node:events";
import { badInput } from "../bad-input.js";

const CENTS_PER_KILOGRAM = 250;

export function createOrders() {
  const orders = [
    {
      id: "1",
      userId: "1",
      items: [
        { productId: "1", quantity: 1 },
        { productId: "3", quantity: 4 },
      ],
    },
    {
      id: "2",
      userId: "2",
      items: [
        { productId: "2", quantity: 1 },
        { productId: "3", quantity: 2 },
      ],
    },
  ];

  const events = new EventEmitter().setMaxListeners(0);

  function placeOrder({ userId, items }) {
    if (items.length === 0) throw badInput("An order needs at least one item.");
    if (items.some(({ quantity }) => quantity < 1)) throw badInput("A quantity must be 1 or more.");
    const order = { id: `${orders.length + 1}`, userId, items };
    orders.push(order);
    events.emit("placed", order);
    return order;
  }

  return {
    batches: {
      order: (ids) => ids.map((id) => orders.find((order) => order.id === id) ?? null),
      ordersOfUser: (ids) => ids.map((id) => orders.filter(({ userId }) => userId === id)),
    },
    resolvers: {
      Query: {
        order: (_root, { id }, { loaders }) => loaders.order.load(id),
      },
      Mutation: {
        placeOrder: (_root, input) => placeOrder(input),
      },
      Subscription: {
        orderPlaced: { subscribe: () => on(events, "placed"), resolve: ([order]) => order },
      },
      Order: {
        __resolveReference: ({ id }, { loaders }) => loaders.order.load(id),
        buyer: ({ userId }) => ({ id: userId }),
      },
      OrderItem: {
        product: ({ productId }) => ({ id: productId }),
      },
      User: {
        orders: ({ id }, _args, { loaders }) => loaders.ordersOfUser.load(id),
      },
      Product: {
        shipping: ({ weight }) => ({ cents: Math.ceil(weight / 1000) * CENTS_PER_KILOGRAM, currency: "EUR" }),
      },
    },
  };
}
