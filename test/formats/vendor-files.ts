/* Test files of BrainVision, EGI, Neuroscan, XDF and NumPy. */
import { range } from '#libs/core/statistics.js';
import type { Files } from './files.js';
import { block, interleaved, NAMES, pack, padded, PATIENT, ROWS, stretch } from './planted.js';

export function npyFile(descr: string, shape: number[], values: number[], fortran = false): Buffer {
  const order = fortran ? 'True' : 'False';
  const header = `{'descr': '${descr}', 'fortran_order': ${order}, 'shape': (${shape.join(', ')},), }\n`;
  const prefix = Buffer.from('\x93NUMPY\x01\x00', 'latin1');
  return Buffer.concat([
    prefix,
    pack('<u2', header.length),
    Buffer.from(header),
    pack(descr, values),
  ]);
}

interface BrainVisionOptions {
  common?: string;
  /** The sections that describe the data file. */
  format?: string;
  data?: Buffer | string;
  dataFile?: string;
  markers?: string[];
}

export function brainVisionFiles(options: BrainVisionOptions = {}): Files {
  const {
    common = 'DataOrientation=MULTIPLEXED',
    format = '[Binary Infos]\nBinaryFormat=INT_16',
    data = pack('<i2', interleaved(ROWS)),
    dataFile = 'a.eeg',
    markers = ['New Segment,,1,1,0', 'Stimulus,S  1,6,1,0', 'Stimulus,S  2,26,1,0'],
  } = options;
  return {
    'a.vhdr': [
      'Brain Vision Data Exchange Header File Version 1.0',
      `[Common Infos]\nDataFile=${dataFile}\nMarkerFile=a.vmrk\nNumberOfChannels=3\nSamplingInterval=10000`,
      common,
      format,
      '[Channel Infos]\nCh1=Fz,,1,µV\nCh2=Cz,,0.001,mV\nCh3=VEOG,,,µV',
      '[Coordinates]\nCh1=1,45,90\nCh2=1,0,0\nCh3=0,0,0',
      `[Comment]\n${PATIENT}\n[Channel Infos]\nCh1=wrong`,
    ].join('\r\n'),
    'a.vmrk': [
      'Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]',
      ...markers.map((marker, index) => `Mk${index + 1}=${marker}`),
    ].join('\n'),
    'a.eeg': data,
  };
}

/** Odd versions hold two segments, of the categories "rare" and "usual". `stim` is on at 5 and 25. */
export function egiFile(version: number): Buffer {
  const type = { 2: '>i2', 4: '>f4', 6: '>f8' }[version & 6]!;
  const rows = [...ROWS, range(40).map((at) => Number(at % 20 === 5 || at % 20 === 6))];
  const start = [pack('>i4', version), pack('>i2', 2010, 2, 1, 10, 11, 12), pack('>i4', 0)];
  const head = [...start, pack('>i2', 100, 3, 1, type === '>i2' ? [12, 4096] : [0, 0])];
  const tracks = [pack('>i2', 1), Buffer.from('stim')];
  if (version % 2 === 0)
    return Buffer.concat([...head, pack('>i4', 40), ...tracks, pack(type, interleaved(rows))]);
  const segments = [2, 1].flatMap((category, index) => [
    pack('>i2', category),
    pack('>i4', 0),
    pack(type, interleaved(stretch(rows, 20 * index, 20))),
  ]);
  const categories = [pack('>i2', 2), Buffer.from('\x05usual\x04rare')];
  return Buffer.concat([
    ...head,
    ...categories,
    pack('>i2', 2),
    pack('>i4', 20),
    ...tracks,
    ...segments,
  ]);
}

/** The second channel is bad. The events are 7 at sample 5 and 9 at sample 25. */
export function cntFile({
  width = 2,
  statedSamples = 40,
  blockLength = 1,
  filler = 0,
} = {}): Buffer {
  const offset = 900 + 75 * 3;
  const blocks = range(40 / blockLength).map((index) =>
    stretch(ROWS, index * blockLength, blockLength),
  );
  const data = pack(
    `<i${width}`,
    blocks.flat(2).map((value) => value + 500),
  );
  const setup = block(900, {
    0: 'Version 3.0',
    121: PATIENT,
    370: pack('<u2', 3),
    376: pack('<u2', 100),
    864: pack('<u4', statedSamples),
    886: pack('<u4', offset + data.length + filler),
    894: pack('<u4', blockLength === 1 ? 1 : blockLength * width),
  });
  const electrodes = NAMES.map((name, index) =>
    block(75, {
      0: name,
      14: pack('<u1', Number(index === 1)),
      47: pack('<i2', 500),
      59: pack('<f4', 102.4),
      71: pack('<f4', 2),
    }),
  );
  const event = (code: number, sample: number) =>
    block(19, { 0: pack('<u2', code), 4: pack('<u4', offset + (sample + 1) * 3 * width) });
  return Buffer.concat([
    setup,
    ...electrodes,
    data,
    Buffer.alloc(filler),
    pack('<u1', 2),
    pack('<u4', 38, 0),
    event(7, 5),
    event(9, 25),
  ]);
}

function xdfChunk(tag: number, id: number, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat([pack('<u2', tag), pack('<u4', id), ...parts]);
  return Buffer.concat([pack('<u1', 4), pack('<u4', body.length), body]);
}

function xdfHeader(id: number, fields: Record<string, string | number>): Buffer {
  const xml = Object.entries(fields).map(([key, value]) => `<${key}>${value}</${key}>`);
  return xdfChunk(2, id, Buffer.from(`<?xml version="1.0"?><info>${xml.join('')}</info>`));
}

/** The markers come from a clock that is 500 s behind. `timeOf` is a sample's time from the start. */
export function xdfFile({
  timeOf = (at: number) => at / 100,
  streams = ['Amp'],
  markers = [0.05, 0.25],
} = {}): Buffer {
  const channels = NAMES.map(
    (name) => `<channel><label>${name}</label><unit>microvolts</unit></channel>`,
  );
  const desc = `<subject>${PATIENT}</subject><channels>${channels.join('')}</channels>`;
  const stamp = (time: number) => Buffer.concat([pack('<u1', 8), pack('<f8', time)]);
  const signals = streams.flatMap((name, index) => [
    xdfHeader(index + 2, {
      name,
      type: 'EEG',
      channel_count: 3,
      nominal_srate: 100,
      channel_format: 'float32',
      desc,
    }),
    ...[0, 20].map((start) => {
      const samples = range(20).flatMap((at) => [
        at === 1 && timeOf(1) === 0.01 ? pack('<u1', 0) : stamp(1000 + timeOf(start + at)),
        pack(
          '<f4',
          ROWS.map((row) => row[start + at] * (index + 1)),
        ),
      ]);
      return xdfChunk(3, index + 2, pack('<u1', 1, 20), ...samples);
    }),
  ]);
  const texts = markers.flatMap((time, index) => [
    stamp(500 + time),
    pack('<u1', 1, 2),
    padded(`m${index}`, 2),
  ]);
  return Buffer.concat([
    Buffer.from('XDF:'),
    xdfHeader(1, {
      name: 'Cues',
      type: 'Markers',
      channel_count: 1,
      nominal_srate: 0,
      channel_format: 'string',
    }),
    xdfChunk(4, 1, pack('<f8', 499, 500)),
    ...signals,
    xdfChunk(3, 1, pack('<u1', 1, markers.length), ...texts),
    xdfChunk(4, 1, pack('<f8', 504, 500)),
  ]);
}
