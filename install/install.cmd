@echo off
rem Sets xlcredit up for this user. Double-click it. The options are those of bootstrap.py.
setlocal
if not exist "%~dp0bootstrap.py" goto packed
set PYTHON="%~dp0python\python.exe"
if exist %PYTHON% goto found

rem The first Python that suits is taken. One from the Store, for ARM64 or of 32 bits is passed over.
set CHECK=-I "%~dp0..\xlcredit\excel\setup\suitability.py"
set "PYTHON=py -3"
%PYTHON% %CHECK% >nul 2>nul
if "%errorlevel%"=="0" goto found
set "PYTHON=python"
%PYTHON% %CHECK% >nul 2>nul
if "%errorlevel%"=="0" goto found
set "PYTHON=py -3.13-64"
%PYTHON% %CHECK% >nul 2>nul
if "%errorlevel%"=="0" goto found
set "PYTHON=py -3.12-64"
%PYTHON% %CHECK% >nul 2>nul
if "%errorlevel%"=="0" goto found
set "PYTHON=py -3.11-64"
%PYTHON% %CHECK% >nul 2>nul
if "%errorlevel%"=="0" goto found
echo No Python that suits xlcredit was found. It needs a 64-bit one, of version 3.11 or later.
echo Ask IT for the xlcredit zip that brings its own, or install one from python.org for your user only.
py -3 -V >nul 2>nul
if "%errorlevel%"=="0" py -3 %CHECK%
python -V >nul 2>nul
if "%errorlevel%"=="0" python %CHECK%
set "RESULT=1"
goto done

:packed
echo Unpack the whole zip first: right-click it and choose Extract All.
set "RESULT=1"
goto done

:found
%PYTHON% "%~dp0bootstrap.py" %*
set "RESULT=%errorlevel%"

:done
rem After a double-click the window would close before it could be read.
if "%~1"=="" pause
exit /b %RESULT%
