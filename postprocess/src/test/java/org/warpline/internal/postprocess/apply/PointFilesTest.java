package org.warpline.internal.postprocess.apply;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.postprocess.Runs;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.testing.Program;

/** Points and surfaces go through a map that tells RAS from LPS and one origin from another. */
class PointFilesTest {
  /** It takes the moving point (x, y, z) to (x / 2 + 1, y + 2, z + 3). */
  private static final Affine TO_FIXED = new Affine(0.5, 0, 0, 1, 0, 1, 0, 2, 0, 0, 1, 3);

  private static final String SURFACES =
      """
      import sys, numpy as np, nibabel as nb
      from nibabel import freesurfer as fs, gifti
      rng = np.random.default_rng(1)
      v = np.float32(rng.uniform(-60, 60, (20000, 3)))
      faces = np.int32(rng.integers(0, len(v), (50, 3)))
      # An oblique volume, whose two systems nibabel knows.
      volume = nb.MGHImage(np.zeros((20, 30, 40), "u1"), nb.affines.from_matvec(
          nb.eulerangles.euler2mat(0.3, 0.2, -0.1) * [-1, 2, 3], [5, -6, 7])).header
      tkr = volume.get_vox2ras() @ np.linalg.inv(volume.get_vox2ras_tkr())
      x, y, z = volume["Mdc"]
      info = dict(head=[2, 0, 20], valid="1  # volume info valid", filename="a.mgz", xras=x, yras=y,
                  zras=z, volume=[20, 30, 40], voxelsize=volume["delta"], cras=volume["Pxyz_c"])
      keys = "Width Height Depth Xsize Ysize Zsize X_R X_A X_S Y_R Y_A Y_S Z_R Z_A Z_S C_R C_A C_S"
      numbers = np.r_[20, 30, 40, volume["delta"], x, y, z, volume["Pxyz_c"]]
      geometry = {"VolGeom" + key: str(number) for key, number in zip(keys.split(), numbers)}
      world = np.eye(4)
      cases = {
          "lh.white": (tkr, info), "lh.bare": (world, None),
          "gzip.gii": (world, dict(meta={"AnatomicalStructurePrimary": "Cortex<Left>"})),
          "ascii.gii": (world, dict(encoding="ASCII")),
          "columns.gii": (world, dict(encoding="B64BIN", ordering="F")),
          "tkr.gii": (tkr, dict(meta=geometry)),
          "matrix.gii": (tkr, dict(coordsys=gifti.GiftiCoordSystem(0, 1, tkr))),
          "scanner.gii": (world, dict(meta=geometry, coordsys=gifti.GiftiCoordSystem(1, 1, world)))}
      for name, (to_world, options) in cases.items():
          if sys.argv[1] == "write" and name.endswith("gii"):
              nb.save(gifti.GiftiImage(darrays=[gifti.GiftiDataArray(v, "pointset", **options),
                                                gifti.GiftiDataArray(faces, "triangle")]), name)
          elif sys.argv[1] == "write":
              fs.write_geometry(name, v, faces, volume_info=options)
          else:
              if name.endswith("gii"):
                  image = nb.load("out." + name)
                  moved, same = image.agg_data()
                  assert dict(image.darrays[0].meta) == options.get("meta", {}), name
              else:
                  moved, same, kept = fs.read_geometry("out." + name, read_metadata=True)
                  assert options is None or np.allclose(kept["cras"], info["cras"])
              expected = nb.affines.apply_affine(to_world, v) * [0.5, 1, 1] + [1, 2, 3]
              error = np.abs(nb.affines.apply_affine(to_world, moved) - expected).max()
              assert error < 1e-3 and (same == faces).all(), (name, error)
      """;

  @TempDir Path folder;
  private String warnings = "";

  private Outcome run(String in, String out, Object... options) {
    Path affine = folder.resolve("affine.txt");
    ItkAffine.write(affine, TO_FIXED.inverse());
    return Runs.apply(affine, folder.resolve(in), folder.resolve(out), options);
  }

  private String moved(String name, String text, Object... options) throws IOException {
    Files.writeString(folder.resolve(name), text);
    warnings = Runs.warnings(() -> run(name, "out." + name, options));
    return Files.readString(folder.resolve("out." + name));
  }

  private String refusal(String name, String text, Object... options) throws IOException {
    Files.writeString(folder.resolve(name), text);
    return run(name, "out." + name, options).expect(2).err();
  }

  @Test
  void nibabelFindsEachSurfaceMovedInItsOwnSystem() {
    Program.python(List.of("nibabel"), SURFACES, "write").in(folder).succeed();
    for (String name :
        List.of(
            "lh.white",
            "lh.bare",
            "gzip.gii",
            "ascii.gii",
            "columns.gii",
            "tkr.gii",
            "matrix.gii",
            "scanner.gii")) {
      assertThat(Runs.warnings(() -> run(name, "out." + name)).contains("--coordinates"))
          .as(name)
          .isEqualTo(name.equals("lh.bare") || name.equals("tkr.gii"));
    }
    Program.python(List.of("nibabel"), SURFACES, "check").in(folder).succeed();
    assertThat(Runs.warnings(() -> run("tkr.gii", "out.gii", "--coordinates=tkr"))).isEmpty();
    assertThat(run("lh.white", "out.gii").expect(2).err()).contains("keeps its format");
  }

  @Test
  void aGiftiOpensNoOtherFile() throws IOException {
    Path other = Files.writeString(folder.resolve("other.txt"), "1 2 3");
    String gifti =
        """
        <!DOCTYPE GIFTI %s><GIFTI><DataArray Intent="NIFTI_INTENT_POINTSET" Dimensionality="2"
        Dim0="1" Dim1="3" DataType="NIFTI_TYPE_FLOAT32" Encoding="ASCII"
        ArrayIndexingOrder="RowMajorOrder"><Data>%s</Data></DataArray></GIFTI>
        """;
    assertThat(moved("a.gii", gifti.formatted("SYSTEM \"absent.dtd\"", "4 5 6")))
        .contains(">3 7 9\n<", "absent.dtd");
    assertThat(
            refusal(
                "b.gii", gifti.formatted("[<!ENTITY e SYSTEM \"" + other.toUri() + "\">]", "&e;")))
        .contains("is not GIFTI");
  }

  @Test
  void markupsKeepAllButTheirPositions() throws IOException {
    String markups =
        """
        {"@schema": "é", "markups": [
          {"type": "Fiducial", "controlPoints": [
            {"label": "=1", "position": [%s], "orientation": [-1.0, -0.0, 0.0]},
            {"position": [0.0, 0.0, 0.0], "positionStatus": "undefined"}], "coordinateSystem": "LPS"},
          {"type": "Line", "coordinateSystem": "RAS", "coordinateUnits": ["um", "UCUM", "micrometer"],
           "controlPoints": [{"position": [%s]}]}]}
        """;
    String in = markups.formatted("10.0, 2e1,\n30", "1000,2000,3000");
    assertThat(moved("a.mrk.json", in))
        .isEqualTo(markups.formatted("4, 18,\n33", "1500,4000,6000"));
    assertThat(warnings).isEmpty();
    assertThat(refusal("a.mrk.json", in.replace("Line", "ROI"))).contains("ROI", "point list");
    assertThat(refusal("a.mrk.json", in.substring(0, 200))).contains("not valid JSON");
    assertThat(refusal("a.json", "{\"a\": 1}")).contains("Slicer");
  }

  @ParameterizedTest
  @CsvSource({
    "a.fcsv, LPS, LPS, '4,18,33'",
    "a.csv, 1, LPS, '4,18,33'",
    "a.fcsv, 0, RAS, '6,22,33'"
  })
  void anFcsvIsInTheSystemThatItNamesWhateverItsName(
      String name, String stated, String system, String expected) throws IOException {
    String fcsv =
        """
        # Markups fiducial file version = 5.2
        # CoordinateSystem = %s
        # columns = id,x,y,z,ow,ox,oy,oz,vis,sel,lock,label,desc,associatedNodeID
        1,%s,0,0,0,1,1,1,0,"a, b",,,2,0
        """;
    assertThat(moved(name, fcsv.formatted(stated, "10,20,30")))
        .isEqualTo(fcsv.formatted(system, expected));
    assertThat(warnings).isEmpty();
    assertThat(refusal(name, fcsv.formatted("IJK", "1,2,3"))).contains("IJK", "Slicer");
  }

  @Test
  void columnsThatNameTheirSystemAreBelieved() throws IOException {
    assertThat(moved("a.csv", "label,l,p,s,defined\nA,10,20,30,1\nB,,,,0\n"))
        .isEqualTo("label,l,p,s,defined\nA,4,18,33,1\nB,,,,0\n");
    assertThat(moved("a.csv", "R,A,S\n10,20,30\n")).isEqualTo("R,A,S\n6,22,33\n");
    assertThat(refusal("a.csv", "r,a,s\n1,2,3\n", "--coordinates=lps"))
        .contains("says that its points are in RAS");
  }

  @Test
  void aTableOfAntsDrawsAWarningUntilItsSystemIsNamed() throws IOException {
    assertThat(moved("a.csv", "x,y,z,t\n10,20,30,0\n")).endsWith("6,22,33,0\n");
    assertThat(warnings).contains("ANTs", "--coordinates lps");
    assertThat(moved("a.csv", "x,y,z,t\n10,20,30,0\n", "--coordinates=lps"))
        .endsWith("4,18,33,0\n");
    assertThat(warnings).isEmpty();
  }

  @Test
  void aTotalIsNoPoint() throws IOException {
    assertThat(moved("a.csv", "name,x,y,z\ntotal eclipse,10,20,30\nTotal,10,20,30\n"))
        .isEqualTo("name,x,y,z\ntotal eclipse,6,22,33\n");
    assertThat(warnings).contains("row 3 is a total");
  }
}
