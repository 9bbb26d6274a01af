package dev.codemode.compatibility;

import java.io.IOException;
import java.lang.classfile.Attributes;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeModel;
import java.lang.classfile.FieldModel;
import java.lang.classfile.MethodModel;
import java.lang.classfile.MethodTransform;
import java.lang.classfile.attribute.NestMembersAttribute;
import java.lang.classfile.constantpool.ClassEntry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes a jar of signatures only: the public types of some classes, without code or private members. */
final class ApiJar {
    /** The console's templates are public only because their generator makes them so. */
    private static final Pattern NO_API = Pattern.compile("(.*/internal|dev/codemode/console/templates)/.*");

    private static final int VISIBLE = ClassFile.ACC_PUBLIC | ClassFile.ACC_PROTECTED;
    private static final LocalDateTime FIXED_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);
    private static final ClassTransform SIGNATURES = ClassTransform.dropping(element -> switch (element) {
                case MethodModel method -> (method.flags().flagsMask() & VISIBLE) == 0;
                case FieldModel field -> (field.flags().flagsMask() & VISIBLE) == 0;
                default -> element instanceof NestMembersAttribute;
            })
            .andThen(ClassTransform.transformingMethods(MethodTransform.dropping(CodeModel.class::isInstance)));

    private final Map<String, ClassModel> classes = new TreeMap<>();

    /** The folder may be the root of a jar's file system. */
    ApiJar(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".class")).toList()) {
                ClassModel type = ClassFile.of().parse(file);
                classes.put(type.thisClass().asInternalName(), type);
            }
        }
    }

    void write(Path jar) throws IOException {
        Set<String> kept = new TreeSet<>();
        classes.keySet().stream().filter(this::isApi).forEach(name -> addWithSupertypes(name, kept));
        ClassFile writer = ClassFile.of(ClassFile.ConstantPoolSharingOption.NEW_POOL);
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
            for (Map.Entry<String, ClassModel> type : classes.entrySet()) {
                if (kept.contains(type.getKey())) {
                    ZipEntry entry = new ZipEntry(type.getKey() + ".class");
                    entry.setTimeLocal(FIXED_TIME);
                    zip.putNextEntry(entry);
                    zip.write(writer.transformClass(type.getValue(), SIGNATURES));
                }
            }
        }
    }

    /** A type that is no API itself can still pass members on to one that is. */
    private void addWithSupertypes(String name, Set<String> kept) {
        ClassModel type = classes.get(name);
        if (type != null && kept.add(name)) {
            Stream.concat(type.superclass().stream(), type.interfaces().stream())
                    .forEach(supertype -> addWithSupertypes(supertype.asInternalName(), kept));
        }
    }

    /** A public type inside one that is not public cannot be named from outside. */
    private boolean isApi(String name) {
        ClassModel type = classes.get(name);
        return type != null
                && isInApiPackage(name)
                && (type.flags().flagsMask() & VISIBLE) != 0
                && type.findAttribute(Attributes.innerClasses()).stream()
                        .flatMap(attribute -> attribute.classes().stream())
                        .filter(inner -> inner.innerClass().asInternalName().equals(name))
                        .allMatch(inner -> inner.outerClass()
                                .map(ClassEntry::asInternalName)
                                .filter(this::isApi)
                                .isPresent());
    }

    static boolean isInApiPackage(String className) {
        return !NO_API.matcher(className.replace('.', '/')).matches();
    }
}
