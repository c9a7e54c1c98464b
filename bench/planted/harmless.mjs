// Places where a mutation leaves the code correct, so that silence is the right answer. They are model-labelled.
const HARMLESS = {
  // The array spans its buffer, so its offset is always 0.
  "drop an offset": [
    "mux.js@7.1.0 lib/mp4/mp4-generator.js:177",
    "three@0.187.0 examples/jsm/loaders/EXRLoader.js:2601",
    "three@0.187.0 examples/jsm/loaders/JXLLoader.js:144",
    "three@0.187.0 examples/jsm/loaders/KTX2Loader.js:765",
    "three@0.187.0 examples/jsm/loaders/usd/USDCParser.js:262",
    "three@0.187.0 examples/jsm/loaders/usd/USDCParser.js:718",
    "pdfjs-dist@6.5.438 build/pdf.worker.mjs:8416",
    "pdfjs-dist@6.5.438 build/pdf.worker.mjs:20143",
    "pdfjs-dist@6.5.438 build/pdf.worker.mjs:42311",
  ],
  // The constructor that takes the value applies `>>> 0` again.
  "drop a `>>> 0`": ["protobufjs@8.8.1 src/util/longbits.js:132", "protobufjs@8.8.1 src/util/longbits.js:137"],
};

export function isHarmless(kind, place) {
  return HARMLESS[kind]?.includes(place) ?? false;
}
