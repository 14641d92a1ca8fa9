@echo off
cls
if exist "%~dp0files\python\python.exe" goto run
echo "%~n0"
echo Right-click the zip file, choose Extract All, and start this from the new folder.
pause
exit /b 1
:run
"%~dp0files\python\python.exe" -B -m nanzan_tt.install {command}
set code=%errorlevel%
pause
exit /b %code%
