import { parseUri } from "@ediza/content-uri";
import { compare, flatten } from "./compare.js";

const REPEATS = 200;
const STORAGE = "content://com.android.externalstorage.documents";

const plain = (n: number) => [
  `content://media/external/images/media/${1000 + n}`,
  `content://media/picker/0/com.android.providers.media.photopicker/media/${1e9 + n}`,
  `content://com.android.calendar/events/${n}?caller_is_syncadapter=true`,
  `content://com.example.app.fileprovider/cache/log/log_${n}.txt`,
  `content://downloads/public_downloads/${n}`,
];
const escaped = (n: number) => [
  `${STORAGE}/document/primary%3ADCIM%2FCamera%2FIMG_${n}.jpg`,
  `${STORAGE}/tree/1A2B-3C4D%3AMaps/document/1A2B-3C4D%3AMaps%2Fhike%20${n}.gpx`,
  `content://com.android.providers.downloads.documents/document/msf%3A${n}`,
  `content://com.android.providers.media.documents/document/image%3A${1e9 + n}`,
  `${STORAGE}/document/primary%3APictures%2F%E5%86%99%E7%9C%9F%2F${n}.jpg`,
];

function withUrl(text: string): string[] {
  const segments = [];
  for (const segment of new URL(text).pathname.split("/"))
    if (segment) segments.push(decodeURIComponent(segment));
  return segments;
}

function run(name: string, make: (n: number) => string[], target?: number) {
  const texts = Array.from({ length: 100 }, (_, n) => make(n))
    .flat()
    .map(flatten);
  // Reading a character makes an engine finish any string that it had put off joining.
  const digest = (split: (text: string) => readonly string[]) => () => {
    let sum = 0;
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      for (const text of texts)
        for (const segment of split(text)) sum += segment.length + segment.charCodeAt(0);
    }
    return sum;
  };
  compare({
    name,
    peerName: "new URL + decodeURIComponent",
    target,
    operations: REPEATS * texts.length,
    ours: digest((text) => parseUri(text).pathSegments),
    peer: digest(withUrl),
  });
}

export function benchParsing(): void {
  run("Parse, half with escapes", (n) => [...plain(n), ...escaped(n)], 2);
  run("Parse, none with escapes", plain);
  run("Parse, all with escapes", escaped);
}
