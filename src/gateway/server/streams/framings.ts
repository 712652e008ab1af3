/** How the parts of an answer are set out in one HTTP response. */
export interface Framing {
  readonly type: string;
  readonly opening: string;
  part(json: string): string;
  /** Keeps proxies from closing a quiet response. */
  readonly heartbeat?: string;
  /** The last part of a stream that is cut short, from the JSON of its errors. */
  failure(errors: string): string;
  readonly closing: string;
}

const BOUNDARY = "\r\n--graphql";

/** The boundary goes out with the part before it, since a client takes a part as whole only once it sees that. */
const mimePart = (json: string) => `\r\ncontent-type: application/json\r\n\r\n${json}${BOUNDARY}`;

/** A line break would end the field, and in JSON it is only ever white space. */
const nextEvent = (json: string) => `event: next\ndata: ${json.replace(/[\r\n]/g, " ")}\n\n`;

export const multipartSubscription: Framing = {
  type: 'multipart/mixed;boundary="graphql";subscriptionSpec=1.0',
  opening: BOUNDARY + mimePart("{}"),
  part: (json) => mimePart(`{"payload":${json}}`),
  heartbeat: mimePart("{}"),
  failure: (errors) => mimePart(`{"payload":null,"errors":${errors}}`),
  closing: "--\r\n",
};

export const multipartDefer: Framing = {
  type: 'multipart/mixed;boundary="graphql";deferSpec=20220824',
  opening: BOUNDARY,
  part: mimePart,
  failure: (errors) => mimePart(`{"errors":${errors},"hasNext":false}`),
  closing: "--\r\n",
};

export const eventStream: Framing = {
  type: "text/event-stream; charset=utf-8",
  opening: ":\n\n",
  part: nextEvent,
  heartbeat: ":\n\n",
  failure: (errors) => nextEvent(`{"errors":${errors}}`),
  // An EventSource drops an event that has no data field.
  closing: "event: complete\ndata:\n\n",
};
