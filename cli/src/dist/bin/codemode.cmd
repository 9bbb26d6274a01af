@echo off
rem Runs codemode from an unpacked archive, on its own runtime, or else the Java 25 or newer in JAVA_HOME or on the PATH.
setlocal
set "CM_JAVA=java"
if defined JAVA_HOME set "CM_JAVA=%JAVA_HOME%\bin\java.exe"
if exist "%~dp0..\runtime\bin\java.exe" set "CM_JAVA=%~dp0..\runtime\bin\java.exe"
for %%i in ("%~dp0..") do set "CM_LIB=%%~fi\lib"
set "CM_CACHE=%CM_LIB%\cache"
if defined CODEMODE_CACHE set "CM_CACHE=%CODEMODE_CACHE%"
set CM_AOT=
if exist "%CM_CACHE%\gateway.aot" set CM_AOT="-XX:AOTCache=%CM_CACHE%\gateway.aot"

rem Ambiguous commands are refused so that no value can break out of its word on the way to a .cmd file.
"%CM_JAVA%" "@%~dp0jvm.options" %CM_AOT% %CODEMODE_JAVA_OPTS% -Djdk.lang.Process.allowAmbiguousCommands=false ^
  "-Dcodemode.cache=%CM_CACHE%" "-Dcodemode.launcher=%~f0" -cp "%CM_LIB%\*" dev.codemode.cli.Main %*
exit /b %ERRORLEVEL%
