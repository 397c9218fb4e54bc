package org.warpline.internal.ranks.mpi;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.warpline.internal.ranks.transport.LinkLostException;

/** The calls into MPI, all on COMM_WORLD and from one thread. None that communicates blocks. */
final class MpiCalls {
  /** Operations of all ranks on 64-bit integers. */
  enum Collective {
    SUM,
    MAX,
    ALL_GATHER,
    ALL_TO_ALL
  }

  /** MPICH's handles are numbers, and Open MPI's the addresses of symbols. */
  private enum Handle {
    WORLD(0x44000000, "ompi_mpi_comm_world"),
    BYTE(0x4c00010d, "ompi_mpi_byte"),
    INT64(0x4c00083a, "ompi_mpi_int64_t"),
    MAX(0x58000001, "ompi_mpi_op_max"),
    SUM(0x58000003, "ompi_mpi_op_sum"),
    ERRORS_RETURN(0x54000001, "ompi_mpi_errors_return");

    private final int inMpich;
    private final String inOpenMpi;

    Handle(int inMpich, String inOpenMpi) {
      this.inMpich = inMpich;
      this.inOpenMpi = inOpenMpi;
    }
  }

  private enum Function {
    INIT("MPI_Init_thread"),
    SET_ERROR_HANDLER("MPI_Comm_set_errhandler"),
    RANK("MPI_Comm_rank"),
    SIZE("MPI_Comm_size"),
    SEND("MPI_Isend"),
    RECEIVE("MPI_Irecv"),
    ALL_REDUCE("MPI_Iallreduce"),
    ALL_GATHER("MPI_Iallgather"),
    ALL_TO_ALL("MPI_Ialltoall"),
    TEST("MPI_Test"),
    COUNT("MPI_Get_count"),
    ERROR_STRING("MPI_Error_string"),
    ABORT("MPI_Abort"),
    FINALIZE("MPI_Finalize");

    private final String symbol;

    Function(String symbol) {
      this.symbol = symbol;
    }
  }

  /** The process has other threads, and they do not call MPI. */
  private static final int THREAD_FUNNELED = 1;

  private static final int TAG = 1;
  private static final int STATUS_BYTES = 64;
  private static final int ERROR_BYTES = 1024;

  private final Map<Handle, Long> handles = new EnumMap<>(Handle.class);
  private final Map<Function, Long> functions = new EnumMap<>(Function.class);
  private final MemorySegment answer = Arena.global().allocate(JAVA_INT);
  private final long status = Arena.global().allocate(STATUS_BYTES, Long.BYTES).address();
  private final long world;
  private final long bytes;

  MpiCalls(MpiLibrary library) {
    boolean mpich = library.family() == MpiFamily.MPICH;
    for (Handle handle : Handle.values()) {
      handles.put(handle, mpich ? handle.inMpich : library.symbol(handle.inOpenMpi));
    }
    for (Function function : Function.values()) {
      functions.put(function, library.symbol(function.symbol));
    }
    world = handle(Handle.WORLD);
    bytes = handle(Handle.BYTE);
  }

  void init() {
    call(Function.INIT, 0, 0, THREAD_FUNNELED, answer.address());
    // By default an error ends the process, before the watchdog can name the rank at fault.
    call(Function.SET_ERROR_HANDLER, world, handle(Handle.ERRORS_RETURN));
  }

  int rank() {
    return ask(Function.RANK, world, answer.address());
  }

  int size() {
    return ask(Function.SIZE, world, answer.address());
  }

  void send(MemorySegment data, int peer, long request) {
    call(Function.SEND, data.address(), data.byteSize(), bytes, peer, TAG, world, request);
  }

  void receive(MemorySegment data, int peer, long request) {
    call(Function.RECEIVE, data.address(), data.byteSize(), bytes, peer, TAG, world, request);
  }

  /** The count is that of the result for a reduction, and else of what one rank gets from one. */
  void start(Collective kind, long from, long to, int count, long request) {
    long type = handle(Handle.INT64);
    switch (kind) {
      case SUM ->
          call(Function.ALL_REDUCE, from, to, count, type, handle(Handle.SUM), world, request);
      case MAX ->
          call(Function.ALL_REDUCE, from, to, count, type, handle(Handle.MAX), world, request);
      case ALL_GATHER ->
          call(Function.ALL_GATHER, from, count, type, to, count, type, world, request);
      case ALL_TO_ALL ->
          call(Function.ALL_TO_ALL, from, count, type, to, count, type, world, request);
    }
  }

  /** Whether a request is complete. Asking moves all requests on. */
  boolean test(long request) {
    return ask(Function.TEST, request, answer.address(), status) != 0;
  }

  /** Of the receive that {@link #test} has just found complete. */
  int receivedBytes() {
    return ask(Function.COUNT, status, bytes, answer.address());
  }

  void finish() {
    call(Function.FINALIZE);
  }

  void abort(int exitCode) {
    call(Function.ABORT, world, exitCode);
  }

  private int ask(Function function, long... arguments) {
    call(function, arguments);
    return answer.get(JAVA_INT, 0);
  }

  /** Synchronised for {@link #abort}, the one call that another thread makes. */
  private synchronized void call(Function function, long... arguments) {
    int error = (int) NativeCalls.call(address(function), arguments);
    if (error != 0) {
      MemorySegment text = Arena.global().allocate(ERROR_BYTES);
      NativeCalls.call(address(Function.ERROR_STRING), error, text.address(), answer.address());
      throw new LinkLostException(function.symbol + " failed: " + text.getString(0).strip(), null);
    }
  }

  private long address(Function function) {
    return Objects.requireNonNull(functions.get(function));
  }

  private long handle(Handle handle) {
    return Objects.requireNonNull(handles.get(handle));
  }
}
