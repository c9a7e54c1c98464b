/* What a weather station sends. The processor is little-endian, and the struct is not packed. */
#ifndef UPLINK_H
#define UPLINK_H

#include <stdint.h>

#define GUST_COUNT 3

typedef struct {
  uint8_t version;
  uint8_t charging : 1;
  uint8_t mode : 3;
  int16_t temperature; /* 0.01 C */
  uint8_t humidity;    /* 0.5 % */
  uint32_t pressure;   /* Pa */
  uint16_t gusts[GUST_COUNT]; /* cm/s */
  uint16_t battery;    /* mV */
} uplink_t;

#endif
