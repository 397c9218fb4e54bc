package org.warpline.internal.formats.points;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Progress;
import org.warpline.internal.formats.Link;
import org.warpline.internal.formats.registration.VolumeGeometry;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** GIFTI surfaces. Only the vertices change, and they keep their encoding. */
final class Gifti extends PointFile {
  private static final String SCANNER = "NIFTI_XFORM_SCANNER_ANAT";
  private static final String UNKNOWN = "NIFTI_XFORM_UNKNOWN";
  private static final int MAX_DEPTH = 20;

  /**
   * FreeSurfer's keys of the volume, after VolGeom, in the order of {@link VolumeGeometry#grid}.
   */
  private static final List<String> GEOMETRY =
      List.of(
          "Width Height Depth Xsize Ysize Zsize X_R X_A X_S Y_R Y_A Y_S Z_R Z_A Z_S C_R C_A C_S"
              .split(" "));

  private final Document document;
  private final Element array;
  private final int vertices;
  private final int width;

  Gifti(Path file, @Nullable Coordinates asked, Progress progress) {
    super(file);
    document = parse();
    List<Element> arrays = all(document.getDocumentElement(), "DataArray");
    List<Element> pointSets =
        arrays.stream().filter(each -> has(each, "Intent", "NIFTI_INTENT_POINTSET")).toList();
    if (pointSets.size() != 1) {
      throw Failure.badFile(
          file,
          "holds "
              + pointSets.size()
              + " sets of vertices instead of one. Values per vertex need no moving: move their .surf.gii.");
    }
    if (arrays.stream().anyMatch(each -> has(each, "Encoding", "ExternalFileBinary"))) {
      throw Failure.badFile(
          file,
          "keeps its data in another file; save it as one, as with wb_command -gifti-convert BASE64_BINARY");
    }
    if (arrays.stream().anyMatch(each -> has(each, "Intent", "NIFTI_INTENT_VECTOR"))) {
      progress.warn(file + ": its vectors, such as normals, are not reoriented");
    }
    array = pointSets.getFirst();
    String count = array.getAttribute("Dim0").strip();
    if (!count.matches("\\d{1,18}")
        || !has(array, "Dim1", "3")
        || !has(array, "Dimensionality", "2")) {
      throw Failure.badFile(file, "its vertices are not a table of three columns");
    }
    requireCount(Long.parseLong(count));
    vertices = Integer.parseInt(count);
    width =
        oneOf("DataType", "NIFTI_TYPE_FLOAT32", "NIFTI_TYPE_FLOAT64") == 0
            ? Float.BYTES
            : Double.BYTES;
    double[] stored = decode();
    double[] values = new double[stored.length];
    boolean byRows = byRows();
    Arrays.setAll(values, i -> stored[byRows ? i : i % 3 * vertices + i / 3]);
    Affine toRas = toRas(asked, progress);
    hold(values, _ -> toRas);
  }

  /** Nothing but the file is opened: not its DTD, which is on the web, nor any entity. */
  private Document parse() {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
      factory.setAttribute(XMLConstants.ACCESS_EXTERNAL_DTD, "");
      factory.setAttribute("jdk.xml.maxElementDepth", String.valueOf(MAX_DEPTH));
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      return builder.parse(new ByteArrayInputStream(bytes()));
    } catch (SAXException | IOException e) {
      String line = e instanceof SAXParseException at ? " at line " + at.getLineNumber() : "";
      throw new Failure(
          Failure.BAD_INPUT, file + ": is not GIFTI: its XML is cut off or damaged" + line, e);
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
  }

  private double[] decode() {
    String data = data().getTextContent().strip();
    double[] values;
    if (encoding() == 0) {
      values = numbers(data);
    } else {
      try {
        InputStream in = new ByteArrayInputStream(Base64.getMimeDecoder().decode(data));
        try (InputStream plain = encoding() == 1 ? in : new InflaterInputStream(in)) {
          ByteBuffer bytes = ordered(plain.readNBytes((3 * vertices + 1) * width));
          values = new double[bytes.remaining() / width];
          Arrays.setAll(values, _ -> width == Float.BYTES ? bytes.getFloat() : bytes.getDouble());
        }
      } catch (IOException | IllegalArgumentException e) {
        throw new Failure(Failure.BAD_INPUT, file + ": the data of its vertices are damaged", e);
      }
    }
    if (values.length != 3 * vertices) {
      throw Failure.badFile(
          file, "its data do not hold the " + vertices + " vertices that it claims");
    }
    return values;
  }

  /** FreeSurfer's converter writes surface RAS unless told otherwise, and not always says so. */
  private Affine toRas(@Nullable Coordinates asked, Progress progress) {
    Grid volume = volume();
    List<Element> systems = all(array, "CoordinateSystemTransformMatrix");
    boolean namesSpace = false;
    boolean hasOtherMatrix = false;
    for (Element system : systems) {
      String space = text(system, "DataSpace");
      if (space.equals(SCANNER)) {
        return Coordinates.agreed(file, Coordinates.RAS, asked).toRas(file, volume);
      }
      if (asked == null && text(system, "TransformedSpace").equals(SCANNER)) {
        return matrix(system);
      }
      namesSpace |= !space.isEmpty() && !space.equals(UNKNOWN);
      hasOtherMatrix |=
          !text(system, "MatrixData").isEmpty() && !matrix(system).equals(Affine.IDENTITY);
    }
    if (asked != null) {
      return asked.toRas(file, volume);
    }
    Coordinates guess = volume == null || namesSpace ? Coordinates.RAS : Coordinates.TKR;
    if (volume != null) {
      progress.warn(
          file
              + ": comes from FreeSurfer and may be in its surface RAS or in the world. It is read"
              + (guess == Coordinates.TKR ? " as the former" : " as the latter")
              + ": give --coordinates tkr or --coordinates ras.");
    } else if (hasOtherMatrix) {
      progress.warn(
          file
              + ": its matrix to another space is not used. If its vertices are in the image's world, give --coordinates ras.");
    }
    return guess.toRas(file, volume);
  }

  private Affine matrix(Element system) {
    double[] numbers = numbers(text(system, "MatrixData"));
    if (numbers.length != 16) {
      throw Failure.badFile(
          file, "its MatrixData has " + numbers.length + " numbers instead of 16");
    }
    return Link.checked(file, new Affine(Arrays.copyOf(numbers, 12)));
  }

  /** Null also where the centre is 0, as fMRIPrep sets it once it has shifted the vertices. */
  private @Nullable Grid volume() {
    double[][] values = new double[6][3];
    Set<Integer> found = new HashSet<>();
    for (Element entry : all(array, "MD")) {
      String name = text(entry, "Name");
      int key =
          name.startsWith("VolGeom") ? GEOMETRY.indexOf(name.substring("VolGeom".length())) : -1;
      double[] value = key < 0 ? new double[0] : numbers(text(entry, "Value"));
      if (value.length == 1) {
        values[key / 3][key % 3] = value[0];
        found.add(key);
      }
    }
    if (Arrays.stream(values[5]).allMatch(centre -> centre == 0)) {
      return null;
    }
    if (found.size() < GEOMETRY.size()) {
      // The centre is all that matters of the conformed volume that surfaces are made from.
      double[][] conformed = {
        {256, 256, 256}, {1, 1, 1}, {-1, 0, 0}, {0, 0, -1}, {0, 1, 0}, values[5]
      };
      return VolumeGeometry.grid(file, conformed);
    }
    return VolumeGeometry.grid(file, values);
  }

  private double[] numbers(String list) {
    try {
      return Pattern.compile("\\s+")
          .splitAsStream(list)
          .filter(word -> !word.isEmpty())
          .mapToDouble(Double::parseDouble)
          .toArray();
    } catch (NumberFormatException e) {
      throw new Failure(Failure.BAD_INPUT, file + ": has text in place of a number", e);
    }
  }

  private Element data() {
    List<Element> data = all(array, "Data");
    if (data.size() != 1) {
      throw Failure.badFile(file, "its vertices have no Data");
    }
    return data.getFirst();
  }

  private int encoding() {
    return oneOf("Encoding", "ASCII", "Base64Binary", "GZipBase64Binary");
  }

  private boolean byRows() {
    return oneOf("ArrayIndexingOrder", "RowMajorOrder", "ColumnMajorOrder") == 0;
  }

  private ByteBuffer ordered(byte[] bytes) {
    boolean isLittle = oneOf("Endian", "LittleEndian", "BigEndian") == 0;
    return ByteBuffer.wrap(bytes).order(isLittle ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
  }

  private int oneOf(String attribute, String... choices) {
    int index = List.of(choices).indexOf(array.getAttribute(attribute).strip());
    if (index < 0) {
      throw Failure.badFile(
          file, "the " + attribute + " of its vertices is not " + String.join(" or ", choices));
    }
    return index;
  }

  private static boolean has(Element element, String attribute, String value) {
    return element.getAttribute(attribute).strip().equals(value);
  }

  private static List<Element> all(Element parent, String tag) {
    NodeList nodes = parent.getElementsByTagName(tag);
    return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
  }

  private static String text(Element parent, String tag) {
    return all(parent, tag).stream()
        .map(child -> child.getTextContent().strip())
        .findFirst()
        .orElse("");
  }

  @Override
  public void requireName(Path out) {
    if (!isNamed(out, "gii")) {
      throw Failure.badFile(out, "a surface keeps its format. End it in .surf.gii.");
    }
  }

  @Override
  void write(double[] values, Path name, OutputStream out) throws IOException {
    double[] stored = new double[values.length];
    boolean byRows = byRows();
    Arrays.setAll(stored, i -> values[byRows ? i : i % vertices * 3 + i / vertices]);
    data().setTextContent(encode(stored));
    try {
      Transformer copy = TransformerFactory.newDefaultInstance().newTransformer();
      if (document.getDoctype() != null && document.getDoctype().getSystemId() != null) {
        copy.setOutputProperty(OutputKeys.DOCTYPE_SYSTEM, document.getDoctype().getSystemId());
      }
      copy.transform(new DOMSource(document), new StreamResult(out));
    } catch (TransformerException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private String encode(double[] stored) throws IOException {
    if (encoding() == 0) {
      int perLine = byRows() ? 3 : vertices;
      return IntStream.range(0, stored.length)
          .mapToObj(i -> text(stored[i]) + (i % perLine == perLine - 1 ? "\n" : " "))
          .collect(Collectors.joining());
    }
    byte[] bytes = new byte[stored.length * width];
    ByteBuffer buffer = ordered(bytes);
    for (double value : stored) {
      if (width == Float.BYTES) {
        buffer.putFloat((float) value);
      } else {
        buffer.putDouble(value);
      }
    }
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = encoding() == 1 ? packed : new DeflaterOutputStream(packed)) {
      out.write(bytes);
    }
    return Base64.getEncoder().encodeToString(packed.toByteArray());
  }
}
