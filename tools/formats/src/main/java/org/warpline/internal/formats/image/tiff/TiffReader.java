package org.warpline.internal.formats.image.tiff;

import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.Limits;
import org.warpline.internal.formats.image.ImageFormat;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.image.ValueCoding;
import org.warpline.internal.imaging.VolumeHeader;

/**
 * The header of a TIFF stack. Its x, y and pages run along L, P and S from the origin, as in ITK.
 */
public final class TiffReader {
  public static final ImageFormat FORMAT =
      new ImageFormat(
          "TIFF",
          List.of(".ome.tiff", ".ome.tif", ".tiff", ".tif", ".btf"),
          head -> !head.isPacked() && Directory.startsTiff(head.text()),
          head -> new TiffReader(head.file(), head.reading()).ofFile());

  private static final int MAX_PAGES = 1 << 20;

  private final Path named;
  private final ImageReading reading;
  private final List<String> warnings = new ArrayList<>();

  /** One file, and what its first page says. */
  private record TiffFile(
      List<TiffStack.Plane> pages, PageLayout layout, Description description, long orientation) {}

  private TiffReader(Path named, ImageReading reading) {
    this.named = named;
    this.reading = reading;
  }

  public static ImageHeader readFolder(Path folder, ImageReading reading) throws IOException {
    return new TiffReader(folder, reading).ofFolder();
  }

  private ImageHeader ofFile() {
    TiffFile contents = contents(named, true);
    int pages = contents.pages.size();
    StackAxes axes = contents.description.axes();
    if (axes != null && axes.pages() != pages) {
      throw Failure.badFile(
          named,
          "its description speaks of "
              + axes.pages()
              + " pages, and it has "
              + pages
              + ": it is cut off, or one of several files. If each file is a slice, give their folder");
    }
    if (axes != null && axes.slices() == 1 && pages > 1) {
      throw Failure.badFile(
          named,
          "its description calls its "
              + pages
              + " pages channels or time points. If they are"
              + " slices, say so in ImageJ's Image > Properties, or to tifffile by axes 'ZYX'");
    }
    return header(contents, contents.pages, axes != null ? axes : StackAxes.of(named, 1, pages, 1));
  }

  private ImageHeader ofFolder() throws IOException {
    List<Path> files = SliceFolder.slices(named, warnings);
    TiffFile first = contents(files.getFirst(), true);
    List<TiffStack.Plane> pages = new ArrayList<>();
    for (Path file : files) {
      TiffFile slice = pages.isEmpty() ? first : contents(file, false);
      if (slice.pages.size() != 1) {
        throw Failure.badFile(
            named,
            "is a folder of stacks, not of slices: "
                + SliceFolder.shown(file)
                + " has "
                + slice.pages.size()
                + " pages; name one file");
      }
      requireMatch(file, slice.layout, first.layout);
      pages.add(slice.pages.getFirst());
    }
    StackAxes axes = first.description.axes();
    if (axes != null
        && axes.pages() > 1
        && (axes.pages() != pages.size() || axes.components() > 1)) {
      throw Failure.badFile(
          named,
          "has "
              + pages.size()
              + " files, but their description speaks of "
              + axes.slices()
              + " slices in "
              + axes.components()
              + " channels or time points; one whole volume is needed");
    }
    return header(first, pages, StackAxes.of(named, 1, pages.size(), 1));
  }

  private ImageHeader header(TiffFile first, List<TiffStack.Plane> pages, StackAxes axes) {
    PageLayout layout = first.layout;
    Description description = first.description;
    Shape shape =
        Limits.checkedShape(named, layout.nx(), layout.ny(), axes.slices(), axes.components());
    Limits.require3d(named, shape);
    List<Double> mm = reading.voxelSizes().choose(named, description.spacingMm(), warnings);
    Grid grid = Limits.checkedGrid(named, shape, Affine.scaling(-mm.get(0), -mm.get(1), mm.get(2)));
    if (first.orientation != 1) {
      warnings.add(
          "its Orientation tag asks for a flip or a rotation; using the pixels as they are stored");
    }
    ValueCoding coding =
        new ValueCoding(
            layout.type(), layout.order(), description.slope(), description.intercept());
    return new ImageHeader(
        named,
        description.dialect() + (Files.isDirectory(named) ? " slices" : ""),
        VolumeHeader.image(grid, axes.components()),
        new TiffStack(named, pages, axes, coding),
        warnings);
  }

  private static TiffFile contents(Path file, boolean isDescribed) {
    try (FileChannel channel = FileChannel.open(file)) {
      Directory first = Directory.first(file, channel);
      PageLayout layout = PageLayout.of(first);
      Description description = isDescribed ? Description.of(first) : Description.NONE;
      List<TiffStack.Plane> pages = pages(first, layout);
      StackAxes axes = description.axes();
      // Beyond 4 GB, ImageJ and tifffile write one directory, and the other pages bare behind its
      // own.
      boolean goesOn =
          pages.size() == 1
              && axes != null
              && !layout.isTiled()
              && layout.compression() == Compression.NONE
              && !description.dialect().startsWith("OME")
              && axes.pages() <= MAX_PAGES
              && channel.size() >= 2 * layout.bytes();
      for (int i = 1; goesOn && i < Objects.requireNonNull(axes).pages(); i++) {
        pages.add(new TiffStack.Plane(file, first.position(), i * layout.bytes()));
      }
      new PageReader(first.at(pages.getLast().position()), pages.getLast().shift()).close();
      return new TiffFile(pages, layout, description, first.integer(Tag.ORIENTATION, 1));
    } catch (IOException e) {
      throw FileFailures.reading(file, e);
    }
  }

  /** All pages but the previews that may follow the first. */
  private static List<TiffStack.Plane> pages(Directory first, PageLayout firstLayout)
      throws IOException {
    List<TiffStack.Plane> pages = new ArrayList<>();
    Set<Long> seen = new HashSet<>();
    long bytesLeft = first.channel().size();
    for (Directory page = first; page != null; page = page.next()) {
      if (!seen.add(page.position())) {
        throw first.damaged("its pages form a loop");
      }
      if (seen.size() > MAX_PAGES) {
        throw Failure.badFile(first.file(), "has more than the limit of " + MAX_PAGES + " pages");
      }
      if (pages.isEmpty() || (page.integer(Tag.SUBFILE_TYPE, 0) & 1) == 0) {
        PageLayout layout = PageLayout.of(page);
        requireMatch(first.file(), layout, firstLayout);
        bytesLeft -= layout.compression().minPackedBytes(layout.bytes());
        if (bytesLeft < 0) {
          throw new EOFException();
        }
        pages.add(new TiffStack.Plane(first.file(), page.position(), 0));
      }
    }
    return pages;
  }

  private static void requireMatch(Path file, PageLayout layout, PageLayout first) {
    if (!layout.matches(first)) {
      throw Failure.badFile(
          file,
          "has a page of " + layout.describe() + ", but the stack's first has " + first.describe());
    }
  }
}
