import {
  ErrorCodes,
  ExitNotification,
  Message,
  ResponseError,
  ShutdownRequest,
  type Connection,
  type MessageStrategy,
} from "vscode-languageserver";

const TOO_LATE = "endian/tooLate";

/** After `shutdown` the protocol wants each request refused and only `exit` heeded, which the library leaves to us. */
export function connectUntilShutdown(
  connect: (options: { messageStrategy: MessageStrategy }) => Connection,
): Connection {
  let isShutDown = false;
  const handleMessage: MessageStrategy["handleMessage"] = (message, next) => {
    if (!isShutDown) {
      isShutDown = Message.isRequest(message) && message.method === ShutdownRequest.method;
      return next(message);
    }
    if (Message.isRequest(message)) return next(Object.assign(message, { method: TOO_LATE }));
    if (Message.isNotification(message) && message.method !== ExitNotification.method) return;
    return next(message);
  };
  const connection = connect({ messageStrategy: { handleMessage } });
  connection.onRequest(TOO_LATE, () => new ResponseError(ErrorCodes.InvalidRequest, "The server has been shut down."));
  return connection;
}
