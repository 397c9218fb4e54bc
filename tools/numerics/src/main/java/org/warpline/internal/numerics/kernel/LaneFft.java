package org.warpline.internal.numerics.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.warpline.internal.numerics.kernel.Kernels.LANES;
import static org.warpline.internal.numerics.kernel.VectorKernels.FLOATS;

import jdk.incubator.vector.FloatVector;

/**
 * An FFT with one line in each SIMD lane, for lengths 2^a 3^b 5^c. Each butterfly is written out: a
 * vector passed to a method that the compiler does not inline is put on the heap.
 */
final class LaneFft implements LineFft {
  private static final float SIN_60 = (float) (Math.sqrt(3) / 2);
  private static final float COS_72 = (float) StrictMath.cos(0.4 * Math.PI);
  private static final float SIN_72 = (float) StrictMath.sin(0.4 * Math.PI);
  private static final float COS_144 = (float) StrictMath.cos(0.8 * Math.PI);
  private static final float SIN_144 = (float) StrictMath.sin(0.8 * Math.PI);

  private final FftPass[] passes;

  LaneFft(int length) {
    passes = FftPass.plan(length);
  }

  @Override
  public void transform(float[] from, float[] to, boolean inverse) {
    // Swapping real and imaginary parts on the way in and out gives the inverse transform.
    int real = inverse ? LANES : 0;
    int toImaginary = inverse ? -LANES : LANES;
    for (int i = 0; i < passes.length; i++) {
      FftPass pass = passes[i];
      float[] target = i == passes.length - 1 ? to : from;
      for (int lane = real; lane < real + LANES; lane += FLOATS.length()) {
        switch (pass.radix) {
          case 2 -> radix2(pass, from, target, lane, toImaginary);
          case 3 -> radix3(pass, from, target, lane, toImaginary);
          case 4 -> radix4(pass, from, target, lane, toImaginary);
          default -> radix5(pass, from, target, lane, toImaginary);
        }
      }
    }
  }

  /** Radix 2 comes last, where every twiddle is 1. */
  private static void radix2(FftPass pass, float[] from, float[] to, int lane, int im) {
    int[] inputs = pass.inputs;
    int[] outputs = pass.outputs;
    int in = pass.inputStep;
    int out = pass.outputStep;
    for (int b = 0; b < inputs.length; b++) {
      int i = inputs[b] + lane;
      int o = outputs[b] + lane;
      FloatVector r0 = fromArray(FLOATS, from, i);
      FloatVector i0 = fromArray(FLOATS, from, i + im);
      FloatVector r1 = fromArray(FLOATS, from, i + in);
      FloatVector i1 = fromArray(FLOATS, from, i + in + im);
      r0.add(r1).intoArray(to, o);
      i0.add(i1).intoArray(to, o + im);
      r0.sub(r1).intoArray(to, o + out);
      i0.sub(i1).intoArray(to, o + out + im);
    }
  }

  private static void radix3(FftPass pass, float[] from, float[] to, int lane, int im) {
    int[] inputs = pass.inputs;
    int[] outputs = pass.outputs;
    float[] twiddles = pass.twiddles;
    int in = pass.inputStep;
    int out = pass.outputStep;
    for (int b = 0; b < inputs.length; b++) {
      int i = inputs[b] + lane;
      int o = outputs[b] + lane;
      FloatVector r0 = fromArray(FLOATS, from, i);
      FloatVector i0 = fromArray(FLOATS, from, i + im);
      FloatVector r1 = fromArray(FLOATS, from, i + in);
      FloatVector i1 = fromArray(FLOATS, from, i + in + im);
      FloatVector r2 = fromArray(FLOATS, from, i + 2 * in);
      FloatVector i2 = fromArray(FLOATS, from, i + 2 * in + im);
      FloatVector sumR = r1.add(r2);
      FloatVector sumI = i1.add(i2);
      FloatVector midR = r0.sub(sumR.mul(0.5f));
      FloatVector midI = i0.sub(sumI.mul(0.5f));
      FloatVector turnR = i1.sub(i2).mul(SIN_60);
      FloatVector turnI = r2.sub(r1).mul(SIN_60);
      r0.add(sumR).intoArray(to, o);
      i0.add(sumI).intoArray(to, o + im);
      FloatVector real = midR.add(turnR);
      FloatVector imaginary = midI.add(turnI);
      FloatVector cos = broadcast(FLOATS, twiddles[4 * b]);
      FloatVector sin = broadcast(FLOATS, twiddles[4 * b + 1]);
      real.mul(cos).sub(imaginary.mul(sin)).intoArray(to, o + out);
      real.fma(sin, imaginary.mul(cos)).intoArray(to, o + out + im);
      real = midR.sub(turnR);
      imaginary = midI.sub(turnI);
      cos = broadcast(FLOATS, twiddles[4 * b + 2]);
      sin = broadcast(FLOATS, twiddles[4 * b + 3]);
      real.mul(cos).sub(imaginary.mul(sin)).intoArray(to, o + 2 * out);
      real.fma(sin, imaginary.mul(cos)).intoArray(to, o + 2 * out + im);
    }
  }

  private static void radix4(FftPass pass, float[] from, float[] to, int lane, int im) {
    int[] inputs = pass.inputs;
    int[] outputs = pass.outputs;
    float[] twiddles = pass.twiddles;
    int in = pass.inputStep;
    int out = pass.outputStep;
    for (int b = 0; b < inputs.length; b++) {
      int i = inputs[b] + lane;
      int o = outputs[b] + lane;
      FloatVector r0 = fromArray(FLOATS, from, i);
      FloatVector i0 = fromArray(FLOATS, from, i + im);
      FloatVector r1 = fromArray(FLOATS, from, i + in);
      FloatVector i1 = fromArray(FLOATS, from, i + in + im);
      FloatVector r2 = fromArray(FLOATS, from, i + 2 * in);
      FloatVector i2 = fromArray(FLOATS, from, i + 2 * in + im);
      FloatVector r3 = fromArray(FLOATS, from, i + 3 * in);
      FloatVector i3 = fromArray(FLOATS, from, i + 3 * in + im);
      FloatVector evenR = r0.add(r2);
      FloatVector evenI = i0.add(i2);
      FloatVector oddR = r1.add(r3);
      FloatVector oddI = i1.add(i3);
      FloatVector midR = r0.sub(r2);
      FloatVector midI = i0.sub(i2);
      FloatVector turnR = i1.sub(i3);
      FloatVector turnI = r3.sub(r1);
      evenR.add(oddR).intoArray(to, o);
      evenI.add(oddI).intoArray(to, o + im);
      FloatVector real = midR.add(turnR);
      FloatVector imaginary = midI.add(turnI);
      FloatVector cos = broadcast(FLOATS, twiddles[6 * b]);
      FloatVector sin = broadcast(FLOATS, twiddles[6 * b + 1]);
      real.mul(cos).sub(imaginary.mul(sin)).intoArray(to, o + out);
      real.fma(sin, imaginary.mul(cos)).intoArray(to, o + out + im);
      real = evenR.sub(oddR);
      imaginary = evenI.sub(oddI);
      cos = broadcast(FLOATS, twiddles[6 * b + 2]);
      sin = broadcast(FLOATS, twiddles[6 * b + 3]);
      real.mul(cos).sub(imaginary.mul(sin)).intoArray(to, o + 2 * out);
      real.fma(sin, imaginary.mul(cos)).intoArray(to, o + 2 * out + im);
      real = midR.sub(turnR);
      imaginary = midI.sub(turnI);
      cos = broadcast(FLOATS, twiddles[6 * b + 4]);
      sin = broadcast(FLOATS, twiddles[6 * b + 5]);
      real.mul(cos).sub(imaginary.mul(sin)).intoArray(to, o + 3 * out);
      real.fma(sin, imaginary.mul(cos)).intoArray(to, o + 3 * out + im);
    }
  }

  private static void radix5(FftPass pass, float[] from, float[] to, int lane, int im) {
    int[] inputs = pass.inputs;
    int[] outputs = pass.outputs;
    float[] twiddles = pass.twiddles;
    int in = pass.inputStep;
    int out = pass.outputStep;
    for (int b = 0; b < inputs.length; b++) {
      int i = inputs[b] + lane;
      int o = outputs[b] + lane;
      FloatVector r0 = fromArray(FLOATS, from, i);
      FloatVector i0 = fromArray(FLOATS, from, i + im);
      FloatVector r1 = fromArray(FLOATS, from, i + in);
      FloatVector i1 = fromArray(FLOATS, from, i + in + im);
      FloatVector r2 = fromArray(FLOATS, from, i + 2 * in);
      FloatVector i2 = fromArray(FLOATS, from, i + 2 * in + im);
      FloatVector r3 = fromArray(FLOATS, from, i + 3 * in);
      FloatVector i3 = fromArray(FLOATS, from, i + 3 * in + im);
      FloatVector r4 = fromArray(FLOATS, from, i + 4 * in);
      FloatVector i4 = fromArray(FLOATS, from, i + 4 * in + im);
      FloatVector outerR = r1.add(r4);
      FloatVector outerI = i1.add(i4);
      FloatVector innerR = r2.add(r3);
      FloatVector innerI = i2.add(i3);
      FloatVector outerTurnR = i1.sub(i4);
      FloatVector outerTurnI = r4.sub(r1);
      FloatVector innerTurnR = i2.sub(i3);
      FloatVector innerTurnI = r3.sub(r2);
      FloatVector mid1R = r0.add(outerR.mul(COS_72)).add(innerR.mul(COS_144));
      FloatVector mid1I = i0.add(outerI.mul(COS_72)).add(innerI.mul(COS_144));
      FloatVector mid2R = r0.add(outerR.mul(COS_144)).add(innerR.mul(COS_72));
      FloatVector mid2I = i0.add(outerI.mul(COS_144)).add(innerI.mul(COS_72));
      FloatVector turn1R = outerTurnR.mul(SIN_72).add(innerTurnR.mul(SIN_144));
      FloatVector turn1I = outerTurnI.mul(SIN_72).add(innerTurnI.mul(SIN_144));
      FloatVector turn2R = outerTurnR.mul(SIN_144).sub(innerTurnR.mul(SIN_72));
      FloatVector turn2I = outerTurnI.mul(SIN_144).sub(innerTurnI.mul(SIN_72));
      r0.add(outerR).add(innerR).intoArray(to, o);
      i0.add(outerI).add(innerI).intoArray(to, o + im);
      FloatVector real = mid1R.add(turn1R);
      FloatVector imaginary = mid1I.add(turn1I);
      FloatVector cos = broadcast(FLOATS, twiddles[8 * b]);
      FloatVector sin = broadcast(FLOATS, twiddles[8 * b + 1]);
      real.mul(cos).sub(imaginary.mul(sin)).intoArray(to, o + out);
      real.fma(sin, imaginary.mul(cos)).intoArray(to, o + out + im);
      real = mid2R.add(turn2R);
      imaginary = mid2I.add(turn2I);
      cos = broadcast(FLOATS, twiddles[8 * b + 2]);
      sin = broadcast(FLOATS, twiddles[8 * b + 3]);
      real.mul(cos).sub(imaginary.mul(sin)).intoArray(to, o + 2 * out);
      real.fma(sin, imaginary.mul(cos)).intoArray(to, o + 2 * out + im);
      real = mid2R.sub(turn2R);
      imaginary = mid2I.sub(turn2I);
      cos = broadcast(FLOATS, twiddles[8 * b + 4]);
      sin = broadcast(FLOATS, twiddles[8 * b + 5]);
      real.mul(cos).sub(imaginary.mul(sin)).intoArray(to, o + 3 * out);
      real.fma(sin, imaginary.mul(cos)).intoArray(to, o + 3 * out + im);
      real = mid1R.sub(turn1R);
      imaginary = mid1I.sub(turn1I);
      cos = broadcast(FLOATS, twiddles[8 * b + 6]);
      sin = broadcast(FLOATS, twiddles[8 * b + 7]);
      real.mul(cos).sub(imaginary.mul(sin)).intoArray(to, o + 4 * out);
      real.fma(sin, imaginary.mul(cos)).intoArray(to, o + 4 * out + im);
    }
  }
}
