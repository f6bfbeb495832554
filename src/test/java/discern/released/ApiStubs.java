package discern.released;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Makes a baseline that japicmp compares each build with: a release's classes without their code.
 * It leaves out the packages named {@code internal}, and every member whose signature names a type
 * of theirs. The arguments are the release's {@code target/original-discern.jar} and the jar to
 * write.
 */
final class ApiStubs extends ClassVisitor {
  private ApiStubs(ClassWriter stub) {
    super(Opcodes.ASM9, stub);
  }

  public static void main(String[] args) throws IOException {
    try (ZipFile release = new ZipFile(args[0]);
        ZipOutputStream stubs = new ZipOutputStream(Files.newOutputStream(Path.of(args[1])))) {
      for (ZipEntry entry : Collections.list(release.entries())) {
        if (entry.getName().endsWith(".class") && !namesInternal(entry.getName())) {
          ClassWriter stub = new ClassWriter(0);
          new ClassReader(release.getInputStream(entry))
              .accept(new ApiStubs(stub), ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
          stubs.putNextEntry(new ZipEntry(entry.getName()));
          stubs.write(stub.toByteArray());
        }
      }
    }
  }

  private static boolean namesInternal(String... signatures) {
    return Stream.of(signatures)
        .filter(Objects::nonNull)
        .anyMatch(signature -> signature.matches(".*discern/(\\w+/)*internal/.*"));
  }

  @Override
  public void visit(
      int version, int access, String name, String signature, String parent, String[] interfaces) {
    super.visit(
        version,
        access,
        name,
        namesInternal(signature) ? null : signature,
        namesInternal(parent) ? "java/lang/Object" : parent,
        Stream.of(interfaces).filter(type -> !namesInternal(type)).toArray(String[]::new));
  }

  @Override
  public FieldVisitor visitField(
      int access, String name, String descriptor, String signature, Object value) {
    return namesInternal(descriptor, signature)
        ? null
        : super.visitField(access, name, descriptor, signature, value);
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    return namesInternal(descriptor, signature)
        ? null
        : super.visitMethod(access, name, descriptor, signature, exceptions);
  }
}
