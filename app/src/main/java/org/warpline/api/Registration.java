package org.warpline.api;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.warpline.internal.app.register.PairRegistration;

/**
 * A pair to register, with its settings. It does what {@code warpline register} does, and writes
 * the same bytes. It is immutable: each method returns a changed copy.
 *
 * {@snippet :
 * Result result =
 *     Registration.of(Path.of("atlas.nii.gz"), Path.of("scan.nii.gz"))
 *         .preset(Preset.FAST)
 *         .run(Path.of("result"));
 * }
 */
public final class Registration {
  private final List<String> channels;
  private final Map<String, String> options;
  private final Listening listening;

  private Registration(List<String> channels, Map<String, String> options, Listening listening) {
    this.channels = channels;
    this.options = options;
    this.listening = listening;
  }

  /**
   * Starts from the default settings.
   *
   * @param fixed the image that stays, and on whose grid the results are
   * @param moving the image to deform
   * @return the registration, not yet run
   */
  public static Registration of(Path fixed, Path moving) {
    return new Registration(List.of(), Map.of(), Listening.USUAL).channel(fixed, moving);
  }

  /**
   * Adds a further pair of images, such as a second contrast.
   *
   * @param fixed an image in the fixed space
   * @param moving the image in the moving space to compare it with
   * @return a changed copy
   */
  public Registration channel(Path fixed, Path moving) {
    List<String> more = new ArrayList<>(channels);
    more.add("--fixed=" + fixed);
    more.add("--moving=" + moving);
    return new Registration(more, options, listening);
  }

  /**
   * Names labels of the fixed image, against which overlap is measured.
   *
   * @param labels an image of whole numbers, on any grid
   * @return a changed copy
   */
  public Registration fixedLabels(Path labels) {
    return option("--fixed-labels", labels.toString());
  }

  /**
   * Names labels of the moving image, which are carried onto the fixed grid.
   *
   * @param labels an image of whole numbers, on any grid
   * @return a changed copy
   */
  public Registration movingLabels(Path labels) {
    return option("--moving-labels", labels.toString());
  }

  /**
   * Names a lesion in the fixed image. It is not compared, and follows its surroundings.
   *
   * @param region an image that is above 0 inside, on any grid
   * @return a changed copy
   */
  public Registration fixedExclude(Path region) {
    return option("--fixed-exclude", region.toString());
  }

  /**
   * Names a lesion in the moving image. It is not compared, and follows its surroundings.
   *
   * @param region an image that is above 0 inside, on any grid
   * @return a changed copy
   */
  public Registration movingExclude(Path region) {
    return option("--moving-exclude", region.toString());
  }

  /**
   * Chooses the kind of map.
   *
   * @param model by default deformable
   * @return a changed copy
   */
  public Registration model(Model model) {
    return option("--model", model.name());
  }

  /**
   * Says that both images show one body. They are then aligned rigidly and treated alike, so that
   * swapping them gives the inverse map.
   *
   * @return a changed copy
   */
  public Registration sameSubject() {
    return option("--same-subject", "true");
  }

  /**
   * Chooses how much time to spend.
   *
   * @param preset the preset; other settings replace parts of it
   * @return a changed copy
   */
  public Registration preset(Preset preset) {
    return option("--preset", preset.name());
  }

  /**
   * Chooses how the images are compared.
   *
   * @param distance the measure
   * @return a changed copy
   */
  public Registration distance(Distance distance) {
    return option("--distance", distance.name());
  }

  /**
   * Sets the number of threads, which does not change the result.
   *
   * @param threads at least 1; by default all cores
   * @return a changed copy
   */
  public Registration threads(int threads) {
    return option("--threads", Integer.toString(threads));
  }

  /**
   * Sets any option of {@code warpline register}, in place of an earlier value. It is checked by
   * {@link #run}.
   *
   * @param name such as {@code "--beta"}, {@code "--write"} or {@code "--no-affine"}
   * @param value as on the command line; {@code "true"} or {@code "false"} for a switch
   * @return a changed copy
   */
  public Registration option(String name, String value) {
    Map<String, String> changed = new LinkedHashMap<>(options);
    changed.put(name, value);
    return new Registration(channels, changed, listening);
  }

  /**
   * Sends progress and warnings to a listener.
   *
   * @param listener the receiver
   * @return a changed copy
   */
  public Registration listener(Listener listener) {
    return new Registration(channels, options, new Listening(listener));
  }

  /**
   * Registers the pair. Several calls may run at once, into different folders.
   *
   * @param folder where the result appears, whole or not at all, in place of any earlier one
   * @return the result
   * @throws WarplineException if an input, a setting or the folder is wrong, or no map is found
   */
  public Result run(Path folder) {
    List<String> args = new ArrayList<>(channels);
    options.forEach((name, value) -> args.add(name + "=" + value));

    return WarplineException.around(
        () -> {
          PairRegistration.parse(args).run(folder, listening);
          return Result.open(folder);
        });
  }
}
