import { says } from "../../words";

/** What a sensor measures on both sides of zero. A bare `temp` is as often a temporary, and counts only when it is scaled. */
export const SIGNED_QUANTITIES: Record<string, (name: string) => boolean> = {
  "A temperature": says(/\b(temperature|temperatur|temp|celsius|degrees? c|dew ?point)\d*\b/),
  "An acceleration": says(/\b(acceleration|accelerometer|accel|acc(?= [xyz]\b))[xyz]?\b/),
  "A rate of turn": says(/\b(gyroscope|gyro)[xyz]?\b/),
  "A magnetic field": says(/\b(magnetometer|mag(?= [xyz]\b))\b/),
  "A coordinate": says(/\b(latitude|longitude|lat|lon|lng)\b/),
};

/** Beside such a word: a quantity that stays above zero, or something else about it than its value. */
export const saysNeverNegative = says(
  /\b(raw|adc|code|colou?r|kelvin|k|mired|body|water|boiler|oven|food|cook\w*|set ?point|target|desired|comfort|eco|max|high|thresholds?|hysteresis|range|scale|resolution|sensitivity|gain|rate|interval|period|time|count|id|index|type|mode|status|flags?|unit|abs|rms|peak|magnitude|unsigned)\b/,
);

/** What goes past the positive half of a signed field, by the width of that field in bits. */
export const UNSIGNED_QUANTITIES: Record<number, Record<string, (name: string) => boolean>> = {
  8: {
    "A heart rate": says(/\b(heart ?rate|bpm|pulse rate|hr)$/),
    "A cadence": says(/\bcadence$/),
    "A colour channel": says(/^(red|green|blue)$/),
  },
  16: { "A port": says(/\bport( number)?$/), "An illuminance": says(/\b(lux|illuminance)$/) },
};

/** A file without one of these has none of the names above, and no scale that is half of 16 bits. */
export const MAY_NAME_QUANTITY =
  /temp|celsius|dew|acc|gyro|mag|lat|lon|lng|degree|heart|bpm|pulse|hr\b|cadence|\bred\b|green|blue|port\b|lux|illum|3276[78]|0x(8000|7fff)\b/i;
