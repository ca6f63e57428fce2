// What a client sends. https://learn.microsoft.com/openspecs/windows_protocols/ms-tds

export const messageTypes = { batch: 1, procedureCall: 3, attention: 6, login: 16, prelogin: 18 };

export const headerSize = 8;

/** Gathers packets into messages. Feed the returned function with whatever the socket receives. */
export function messageReader(onMessage: (type: number, payload: Buffer) => void) {
  let unread = Buffer.alloc(0);
  let parts: Buffer[] = [];
  return (chunk: Buffer) => {
    unread = Buffer.concat([unread, chunk]);
    while (unread.length >= headerSize && unread.length >= unread.readUInt16BE(2)) {
      const packet = unread.subarray(0, unread.readUInt16BE(2));
      if (packet.length < headerSize) throw new Error("Not a TDS packet.");
      unread = unread.subarray(packet.length);
      parts.push(packet.subarray(headerSize));
      const isLast = (packet.readUInt8(1) & 1) === 1;
      if (!isLast) continue;
      const payload = Buffer.concat(parts);
      parts = [];
      onMessage(packet.readUInt8(0), payload);
    }
  };
}

export interface Login {
  userName: string;
  password: string;
  database: string;
  appName: string;
  serverName: string;
  /** `ApplicationIntent=ReadOnly`. */
  readOnlyIntent: boolean;
  /** NTLM or Kerberos in place of a name and a password. */
  integrated: boolean;
  /** The client asked for TLS, which the stand-in does not offer. */
  askedForEncryption: boolean;
}

export function asksForEncryption(prelogin: Buffer) {
  const [encryptionOption, terminator, on, required] = [1, 0xff, 1, 3];
  for (let at = 0; prelogin.readUInt8(at) !== terminator; at += 5) {
    if (prelogin.readUInt8(at) !== encryptionOption) continue;
    return [on, required].includes(prelogin.readUInt8(prelogin.readUInt16BE(at + 1)));
  }
  return false;
}

export function readLogin(payload: Buffer, askedForEncryption: boolean): Login {
  const field = (at: number) => {
    const offset = payload.readUInt16LE(at);
    return payload.subarray(offset, offset + 2 * payload.readUInt16LE(at + 2));
  };
  const unscramble = (byte: number) => (((byte ^ 0xa5) << 4) | ((byte ^ 0xa5) >> 4)) & 0xff;
  return {
    userName: field(40).toString("utf16le"),
    password: Buffer.from(field(44).map(unscramble)).toString("utf16le"),
    database: field(68).toString("utf16le"),
    appName: field(48).toString("utf16le"),
    serverName: field(52).toString("utf16le"),
    readOnlyIntent: (payload.readUInt8(26) & 0x20) !== 0,
    integrated: (payload.readUInt8(25) & 0x80) !== 0,
    askedForEncryption,
  };
}

const afterHeaders = (payload: Buffer) => payload.subarray(payload.readUInt32LE(0));

export const readBatch = (payload: Buffer) => afterHeaders(payload).toString("utf16le");

/** The statement in a call of `sp_executesql`, which is its first parameter. */
export function readCall(payload: Buffer) {
  const call = afterHeaders(payload);
  const [byId, executeSql, unlimited] = [0xffff, 10, 0xffff];
  if (call.readUInt16LE(0) !== byId || call.readUInt16LE(2) !== executeSql) {
    throw new Error("The stand-in has no procedure but sp_executesql.");
  }
  // After the flags, the parameter's name, its status and its type come its size and its collation.
  const sizeAt = 7 + 2 * call.readUInt8(6) + 2;
  const value = call.subarray(sizeAt + 7);
  if (call.readUInt16LE(sizeAt) !== unlimited) return value.toString("utf16le", 2, 2 + value.readUInt16LE(0));
  const chunks = [];
  for (let at = 8, size; (size = value.readUInt32LE(at)) > 0; at += 4 + size) {
    chunks.push(value.subarray(at + 4, at + 4 + size));
  }
  return Buffer.concat(chunks).toString("utf16le");
}
