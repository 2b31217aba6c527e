package org.dsembench.harness.report.plot;

import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.DataBufferInt;
import java.awt.image.IndexColorModel;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reduces a plot to its own 256 commonest colours, which more than halves its PNG. Java's conversion would dither to a
 * fixed palette.
 */
final class IndexedImage {
    private static final int COLOURS = 256;

    /** Colours that agree in five bits of each channel share a bin. */
    private static final int BINS = 1 << 15;

    private IndexedImage() {}

    /** Reduces an image of the type {@link BufferedImage#TYPE_INT_RGB}. */
    static BufferedImage of(BufferedImage image) {
        int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
        int[] counts = new int[BINS];
        int[] typical = new int[BINS];
        int[] votes = new int[BINS];
        // Boyer and Moore's majority vote keeps a flat colour exact among the blends at its edges.
        for (int pixel : pixels) {
            int bin = bin(pixel);
            counts[bin]++;
            typical[bin] = votes[bin] == 0 ? pixel : typical[bin];
            votes[bin] += typical[bin] == pixel ? 1 : -1;
        }
        List<Integer> used = IntStream.range(0, BINS)
                .filter(bin -> counts[bin] > 0)
                .boxed()
                .sorted(Comparator.comparingInt(bin -> -counts[bin]))
                .toList();
        int[] palette =
                used.stream().limit(COLOURS).mapToInt(bin -> typical[bin]).toArray();
        byte[] indices = new byte[BINS];
        used.forEach(bin -> indices[bin] = (byte) nearest(palette, typical[bin]));

        IndexColorModel model = new IndexColorModel(8, palette.length, palette, 0, false, -1, DataBuffer.TYPE_BYTE);
        BufferedImage indexed =
                new BufferedImage(image.getWidth(), image.getHeight(), BufferedImage.TYPE_BYTE_INDEXED, model);
        byte[] target = ((DataBufferByte) indexed.getRaster().getDataBuffer()).getData();
        for (int i = 0; i < pixels.length; i++) {
            target[i] = indices[bin(pixels[i])];
        }
        return indexed;
    }

    private static int bin(int rgb) {
        return ((rgb >> 9) & 0x7C00) | ((rgb >> 6) & 0x3E0) | ((rgb >> 3) & 0x1F);
    }

    private static int nearest(int[] palette, int rgb) {
        int best = 0;
        for (int i = 1; i < palette.length; i++) {
            best = distance(palette[i], rgb) < distance(palette[best], rgb) ? i : best;
        }
        return best;
    }

    private static int distance(int first, int second) {
        int sum = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            sum += Math.abs(((first >> shift) & 0xFF) - ((second >> shift) & 0xFF));
        }
        return sum;
    }
}
