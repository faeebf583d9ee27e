#include "support/wav.h"

#include "support/fixture.h"

#include <math.h>

static WavHeader with_defaults(WavHeader header) {
    bool is_adpcm = header.block_bytes > 0;
    header.coding = header.coding ? header.coding : 1U + is_adpcm;
    header.channels = header.channels ? header.channels : 1;
    header.rate = header.rate ? header.rate : 22050;
    header.bits = header.bits ? header.bits : is_adpcm ? 4 : 16;
    return header;
}

static void put_format(Buffer *file, WavHeader header) {
    static const int16_t predictors[] = {256, 0,   512, -256, 0,    0,   192,
                                         64,  240, 0,   460,  -208, 392, -232};
    uint32_t frame_bytes = header.channels * header.bits / 8;
    buffer_printf(file, "fmt ");
    buffer_u32(file, header.block_bytes ? 50 : 16);
    buffer_u16(file, header.coding);
    buffer_u16(file, header.channels);
    buffer_u32(file, header.rate);
    buffer_u32(file, header.rate * frame_bytes);
    buffer_u16(file, header.block_bytes ? header.block_bytes : frame_bytes);
    buffer_u16(file, header.bits);
    if (header.block_bytes) {
        buffer_u16(file, 32);
        buffer_u16(file, header.block_frames);
        buffer_u16(file, COUNT_OF(predictors) / 2);
        for (size_t i = 0; i < COUNT_OF(predictors); i++) {
            buffer_i16(file, predictors[i]);
        }
    }
}

Buffer wav_bytes(WavHeader header, const void *data, size_t size) {
    Buffer file = {.arena = job->arena};
    buffer_printf(&file, "RIFF....WAVE");
    put_format(&file, with_defaults(header));
    if (header.stated_frames) {
        buffer_printf(&file, "fact");
        buffer_u32(&file, 4);
        buffer_u32(&file, header.stated_frames);
    }
    buffer_printf(&file, "data");
    buffer_u32(&file, (uint32_t)size);
    buffer_put(&file, data, size);
    buffer_patch_u32(&file, 4, (uint32_t)file.size - 8);
    return file;
}

Bytes wav_chord(WavHeader header, uint32_t frame_count) {
    header = with_defaults(header);
    Buffer data = {.arena = job->arena};
    for (uint32_t f = 0; f < frame_count; f++) {
        for (uint32_t c = 0; c < header.channels; c++) {
            double angle = 6.283185 * (330 + 110 * c) * f / header.rate;
            double loudness = 12000.0 * (frame_count - f) / frame_count;
            double value = loudness * (sin(angle) + sin(2.5 * angle) / 2) + random_between(-40, 40);
            if (header.bits == 8) {
                buffer_u8(&data, (uint32_t)lround(value / 256 + 128));
            } else {
                buffer_i16(&data, (int32_t)lround(value));
            }
        }
    }
    Buffer file = wav_bytes(header, data.data, data.size);
    return buffer_bytes(&file);
}
