import java.nio.file.Path;
import java.util.List;
import org.warpline.api.Interpolation;
import org.warpline.api.Mapping;
import org.warpline.api.Point;
import org.warpline.api.Preset;
import org.warpline.api.Registration;
import org.warpline.api.Result;
import org.warpline.api.WarplineException;

/** Registers MOVING to FIXED into the folder OUT, and takes an image and a point through it. */
public final class RegisterPair {
  private RegisterPair() {}

  public static void main(String[] args) {
    if (args.length != 3) {
      System.err.println("usage: RegisterPair FIXED MOVING OUT");
      System.exit(2);
    }
    Path fixed = Path.of(args[0]);
    Path moving = Path.of(args[1]);
    Path out = Path.of(args[2]);
    try {
      Result result = Registration.of(fixed, moving).preset(Preset.FAST).run(out);
      System.out.println("correlation " + result.metric("correlation_after").orElseThrow());

      Mapping toMoving = result.mapping().inverse();
      toMoving.applyToImage(fixed, out.resolve("fixed_on_moving.nii.gz"), Interpolation.CUBIC);
      Point origin = toMoving.applyToPoints(List.of(new Point(0, 0, 0))).getFirst();
      System.out.println("the fixed origin matches the moving " + origin);
    } catch (WarplineException e) {
      System.err.println(e.reason() + ": " + e.getMessage());
      System.exit(1);
    }
  }
}
