// What a server sends: streams of tokens, cut into packets.
import type { ResultSet } from "./run-query.js";
import { headerSize } from "./tds-requests.js";

const bytes = (...values: number[]) => Buffer.from(values);
const join = (...parts: Buffer[]) => Buffer.concat(parts);
const utf16 = (text: string) => Buffer.from(text, "utf16le");

function integer(value: number, size: number) {
  const buffer = Buffer.alloc(size);
  if (value < 0) buffer.writeIntLE(value, 0, size);
  else buffer.writeUIntLE(value, 0, Math.min(size, 6));
  return buffer;
}

const shortText = (text: string) => join(bytes(text.length), utf16(text));
const withLength = (body: Buffer) => join(integer(body.length, 2), body);
const token = (type: number, ...parts: Buffer[]) => join(bytes(type), withLength(join(...parts)));

const packetSize = 4096;
const latin1Collation = bytes(0x09, 0x04, 0xd0, 0x00, 0x34);

export function packetsOf(message: Buffer) {
  const packets = [];
  for (let at = 0; at < message.length; at += packetSize - headerSize) {
    const body = message.subarray(at, at + packetSize - headerSize);
    const header = bytes(4, at + body.length === message.length ? 1 : 0, 0, 0, 0, 0, 0, 0);
    header.writeUInt16BE(headerSize + body.length, 2);
    packets.push(header, body);
  }
  return Buffer.concat(packets);
}

export const doneStatus = { final: 0, error: 0x02, counted: 0x10, attention: 0x20 };

export const done = (status: number, count = 0) =>
  join(bytes(0xfd), integer(status, 2), bytes(0, 0), integer(count, 8));

function versionBytes(version: string) {
  const [major = 0, minor = 0, build = 0] = version.split(".").map(Number);
  return bytes(major, minor, build >> 8, build & 0xff);
}

/** Two options, the version and "encryption is not supported", and then their values. */
export const preloginReply = (version: string) =>
  join(
    bytes(0, 0, 11, 0, 6),
    bytes(1, 0, 17, 0, 1),
    bytes(0xff),
    versionBytes(version),
    bytes(0, 0),
    bytes(2),
  );

export function loginReply(database: string, version: string) {
  const [environmentChange, loginAcknowledgement] = [0xe3, 0xad];
  const tds74 = bytes(0x74, 0, 0, 4);
  return join(
    token(environmentChange, bytes(1), shortText(database), shortText("master")),
    token(environmentChange, bytes(7, latin1Collation.length), latin1Collation, bytes(0)),
    token(loginAcknowledgement, bytes(1), tds74, shortText("Microsoft SQL Server"), versionBytes(version)),
    done(doneStatus.final),
  );
}

export function errorReply(...errors: [number: number, message: string][]) {
  const [state, severity] = [1, 14];
  const tokens = errors.map(([number, message]) => {
    const text = join(integer(message.length, 2), utf16(message));
    return token(
      0xaa,
      integer(number, 4),
      bytes(state, severity),
      text,
      shortText(""),
      shortText(""),
      integer(1, 4),
    );
  });
  return join(...tokens, done(doneStatus.error));
}

interface WireType {
  description: Buffer;
  absent: Buffer;
  encode(value: unknown): Buffer;
}

const numberType = (id: number, size: number): WireType => ({
  description: bytes(id, size),
  absent: bytes(0),
  encode: (value) => join(bytes(size), integer(Number(value), size)),
});

const textType = (id: number, size: number, encoding: BufferEncoding): WireType => ({
  description: join(bytes(id), integer(size, 2), latin1Collation),
  absent: bytes(0xff, 0xff),
  encode: (value) => withLength(Buffer.from(String(value), encoding)),
});

/** A `max` value is its length, then chunks, then an empty chunk. */
function chunked(value: unknown) {
  const text = utf16(String(value));
  const chunk = text.length > 0 ? [integer(text.length, 4), text] : [];
  return join(integer(text.length, 8), ...chunk, integer(0, 4));
}

const wireTypes: Record<string, WireType> = {
  bit: numberType(0x68, 1),
  tinyint: numberType(0x26, 1),
  smallint: numberType(0x26, 2),
  int: numberType(0x26, 4),
  "char(2)": textType(0xaf, 2, "latin1"),
  "nvarchar(128)": textType(0xe7, 256, "utf16le"),
  "nvarchar(max)": { ...textType(0xe7, 0xffff, "utf16le"), absent: Buffer.alloc(8, 0xff), encode: chunked },
};

export function resultReply({ columns, rows }: ResultSet) {
  const types = columns.map(({ name, type }) => {
    if (!wireTypes[type]) throw new Error(`The stand-in sends no ${type}: cast the column ${name}.`);
    return wireTypes[type];
  });
  const [userType, nullable] = [integer(0, 4), integer(1, 2)];
  const described = columns.map(({ name }, at) =>
    join(userType, nullable, types[at]!.description, shortText(name)),
  );
  const encoded = rows.map((row) =>
    join(
      bytes(0xd1),
      ...row.map((value, at) => (value === null ? types[at]!.absent : types[at]!.encode(value))),
    ),
  );
  const head = join(bytes(0x81), integer(columns.length, 2), ...described);
  return join(head, Buffer.concat(encoded), done(doneStatus.counted, rows.length));
}
